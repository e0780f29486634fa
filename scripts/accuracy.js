// Runs the accuracy figures on the pinned Node. They use the source, so nothing is built.
import { installIfStale, runNode } from './checkout.js';

installIfStale();
process.exit(runNode(['bench/accuracy/run.ts', ...process.argv.slice(2)]).status ?? 1);
