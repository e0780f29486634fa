import { execFile, spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { findInstallation, firstInstallation } from '../core/installation.ts';
import { stopRequested } from './stop-request.ts';

const DOWNLOAD_DEADLINE_MS = 10 * 60_000;
/** An Electron that dies sooner than this never showed a window. */
const LAUNCH_MS = 10_000;

export type WindowOutcome = { exitCode: number } | { unavailable: string };

function hasDisplay(): boolean {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

/** An installed app names its own. Electron's package fetches its binary on first use. */
async function findElectron(packageFolder: string): Promise<string | undefined> {
  if (process.env.ELECTRON_EXEC_PATH) return process.env.ELECTRON_EXEC_PATH;
  const named = join(firstInstallation(packageFolder), 'window-path.txt');
  if (existsSync(named)) return join(dirname(named), readFileSync(named, 'utf8'));
  try {
    const { resolve } = createRequire(join(packageFolder, 'package.json'));
    const folder = dirname(resolve('electron/package.json'));
    const pathFile = join(folder, 'path.txt');
    if (!existsSync(pathFile)) {
      const slow = setTimeout(() => console.error('Downloading Electron…'), 3000);
      await promisify(execFile)(process.execPath, [join(folder, 'install.js')], {
        timeout: DOWNLOAD_DEADLINE_MS,
      }).finally(() => clearTimeout(slow));
    }
    return join(folder, 'dist', readFileSync(pathFile, 'utf8').trim());
  } catch {
    return undefined;
  }
}

/** Shows the window and waits until it closes. */
export async function runWindow(shellArguments: string[]): Promise<WindowOutcome> {
  if (!hasDisplay()) return { unavailable: 'There is no display' };
  const { packageFolder } = findInstallation();
  const electron = await findElectron(packageFolder);
  if (!electron) return { unavailable: 'The Electron binary could not be downloaded' };

  // Chromium refuses to run as root with its operating-system sandbox.
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const entry = join(packageFolder, 'out/main/index.cjs');
  const { ELECTRON_RUN_AS_NODE: _, ...environment } = process.env;
  const launched = Date.now();
  const child = spawn(electron, [entry, ...asRoot, ...shellArguments], {
    stdio: ['ignore', 'inherit', 'inherit'],
    env: { ...environment, SIGHTLINE_NODE: process.execPath },
  });
  let stopping = false;
  void stopRequested().then(() => {
    stopping = true;
    child.kill('SIGTERM');
  });

  return new Promise((resolve) => {
    child.on('error', ({ message }) =>
      resolve({ unavailable: `Electron cannot be run (${message})` }),
    );
    child.on('exit', (code, signal) => {
      if (stopping || code === 0) resolve({ exitCode: 0 });
      else if (code === 1 || Date.now() - launched > LAUNCH_MS) resolve({ exitCode: 1 });
      else resolve({ unavailable: `Electron ended at once (${signal ?? `exit code ${code}`})` });
    });
  });
}
