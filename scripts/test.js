import { constants, getPriority, setPriority } from 'node:os';
import { join } from 'node:path';
import { packageFolder } from '../bin/pinned-node.js';
import { findTestBrowser, provideBrowser } from './browser.js';
import { buildIfStale, installIfStale, runNode, runTool, startNode } from './checkout.js';
import { isolate } from './isolation.js';

installIfStale();
buildIfStale();
provideBrowser(findTestBrowser);
isolate();
// The tests start some hundred stations, commands and threads.
process.env.NODE_COMPILE_CACHE ??= join(packageFolder, 'node_modules/.cache/compiled');

// Arguments are parts of file names: `npm test -- genicam`.
const only = process.argv.slice(2);
const some = (flag) => (only.length > 0 ? [flag, ...only] : []);
const vitest = (...options) => [
  join(packageFolder, 'node_modules/vitest/vitest.mjs'),
  'run',
  ...options,
  ...some('--passWithNoTests'),
];

// Its report is printed when the other unit tests are through, so that the two do not mix.
const camera = startNode(vitest('--project=camera', '--maxWorkers=1'));
// A camera's frames must be taken in time, so all that starts from here on yields to those tests.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
const unit = runNode(vitest('--project=unit'));
const runs = [
  unit,
  await camera.finish(),
  runTool('@playwright/test/cli.js', ['test', ...some('--pass-with-no-tests')]),
];
process.exit(runs.every(({ status }) => status === 0) ? 0 : 1);
