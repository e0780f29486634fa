#!/usr/bin/env node
// Runs on Node 20 and hands over to the pinned Node, which the native libraries need.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder, pinnedNode } from './pinned-node.js';

try {
  if (existsSync(join(packageFolder, 'src'))) {
    const { buildIfStale, installIfStale } = await import('../scripts/checkout.js');
    installIfStale();
    buildIfStale();
  }
  // The IPC channel carries nothing: its end tells the station that this process was killed.
  const entry = join(packageFolder, 'out/main/cli.cjs');
  const child = spawn(pinnedNode(), [entry, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (code) => process.exit(code ?? 1));
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
