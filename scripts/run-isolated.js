// Runs a script of the checkout on the pinned Node, after a build, in a network of its own.
import { provideBrowser } from './browser.js';
import { buildIfStale, installIfStale, runNode } from './checkout.js';
import { isolate } from './isolation.js';

installIfStale();
buildIfStale();
provideBrowser();
isolate();
process.exit(runNode(process.argv.slice(2)).status ?? 1);
