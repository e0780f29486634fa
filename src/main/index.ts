import { runShell } from './shell/shell.ts';

void runShell(process.argv.slice(1));
