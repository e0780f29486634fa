#!/usr/bin/env node
// Runs on Node 20 and hands over to Node 24 or later, which the native libraries need.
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
  // The IPC channel carries nothing: its end asks the station to stop.
  const entry = join(packageFolder, 'out/main/cli.cjs');
  const child = spawn(pinnedNode(), [...nodeFlags, entry, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  const stop = (/** @type {NodeJS.Signals} */ signal) => {
    if (child.connected) child.disconnect();
    // On Windows any signal ends a process at once. There a short command runs to its end.
    if (process.platform !== 'win32') child.kill(signal);
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'])
    process.on(signal, () => stop(signal));
  process.on('disconnect', () => stop('SIGTERM'));
  child.on('exit', (code) => process.exit(code ?? 1));
}

try {
  await (successor() ? import(pathToFileURL(successor()).href) : launch());
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
