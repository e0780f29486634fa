// Visits every screen, tab and dialog, checks each, and leaves its picture in test-results/tour.
// npm run tour -- de-light-1024 en-dark-1920
import { join } from 'node:path';
import { packageFolder } from '../bin/pinned-node.js';
import { provideBrowser } from './browser.js';
import { buildIfStale, installIfStale, runTool } from './checkout.js';
import { isolate } from './isolation.js';

installIfStale();
buildIfStale();
provideBrowser();
isolate();
process.env.SCREENSHOTS ??= join(packageFolder, 'test-results/tour');
process.env.TOUR_LOOKS = process.argv.slice(2).join(' ');
process.exit(runTool('@playwright/test/cli.js', ['test', '-c', 'e2e/tour']).status ?? 1);
