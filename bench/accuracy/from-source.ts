// Lets Node import the product's source, in which `./file.ts?modulePath` stands for that file's path.
import { registerHooks } from 'node:module';
import { fileURLToPath } from 'node:url';

registerHooks({
  load(url, context, loadAsUsual) {
    if (!url.endsWith('?modulePath')) return loadAsUsual(url, context);
    const source = `export default ${JSON.stringify(fileURLToPath(url))};`;
    return { format: 'module', source, shortCircuit: true };
  },
});
