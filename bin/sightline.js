#!/usr/bin/env node
// Runs on Node 20 and hands over to the pinned Node, which the native libraries need.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { nodeFlags, packageFolder, pinnedNode } from './pinned-node.js';

/** The launcher of the version that `sightline update` has put beside this one, if that is in use. */
function successor() {
  const pointer = join(packageFolder, 'versions/current');
  const name =
    existsSync(pointer) && !process.env.SIGHTLINE_THIS_VERSION && readFileSync(pointer, 'utf8');
  return name && join(packageFolder, 'versions', name, 'bin/sightline.js');
}

async function launch() {
  if (existsSync(join(packageFolder, 'src'))) {
    const { buildIfStale, installIfStale } = await import('../scripts/checkout.js');
    installIfStale();
    buildIfStale();
  }
  // The IPC channel carries nothing: its end tells the station that this process was killed.
  const entry = join(packageFolder, 'out/main/cli.cjs');
  const child = spawn(pinnedNode(), [...nodeFlags, entry, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('exit', (code) => process.exit(code ?? 1));
}

try {
  await (successor() ? import(pathToFileURL(successor()).href) : launch());
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
