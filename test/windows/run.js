// Runs on Windows's Node, in a folder that scripts/check-windows.js has laid out.
import { release } from 'node:os';
import { steps } from './steps.js';

if (process.platform !== 'win32') throw new Error('These steps are for the Node of Windows.');
console.log(`On Node ${process.version} for Windows ${release()}`);

let failed = 0;
for (const [name, step] of Object.entries(steps)) {
  const start = performance.now();
  const seconds = () => ((performance.now() - start) / 1000).toFixed(1);
  try {
    await step();
    console.log(`ok    ${name} (${seconds()} s)`);
  } catch (error) {
    failed++;
    console.log(`FAIL  ${name} (${seconds()} s)\n${error.stack.replaceAll(/^/gm, '        ')}`);
  }
}
console.log(`${Object.keys(steps).length - failed} passed, ${failed} failed`);
process.exit(failed === 0 ? 0 : 1);
