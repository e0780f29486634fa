import { provideBrowser } from './browser.js';
import { buildIfStale, installIfStale, runTool } from './checkout.js';

installIfStale();
buildIfStale();
provideBrowser();

const runs = [runTool('vitest/vitest.mjs', ['run']), runTool('@playwright/test/cli.js', ['test'])];
process.exit(runs.every(({ status }) => status === 0) ? 0 : 1);
