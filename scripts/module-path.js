// Stands in for electron-vite's `?modulePath`, so that what is imported later runs from its source.
import { registerHooks } from 'node:module';
import { fileURLToPath } from 'node:url';

registerHooks({
  load(url, context, next) {
    if (!url.endsWith('?modulePath')) return next(url, context);
    const source = `export default ${JSON.stringify(fileURLToPath(url))};`;
    return { format: 'module', source, shortCircuit: true };
  },
});
