import { spawn } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../shared/errors.ts';
import { findInstallation } from '../core/installation.ts';
import { findElectron } from './electron-binary.ts';
import { isSandboxRestricted, sandboxMend } from './sandbox.ts';
import { stopRequested } from './stop-request.ts';

/** An Electron that dies sooner than this never showed a window. */
const LAUNCH_MS = 10_000;

export type WindowOutcome = { exitCode: number } | { unavailable: string; mend?: string };

function hasDisplay(): boolean {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

const isRoot = (): boolean => process.getuid?.() === 0;

function endedAtOnce(electron: string, code: number | null, signal: string | null): WindowOutcome {
  // Chromium ends by a trap or an abort when it cannot make its sandbox, which root does without.
  const maybeSandbox = (signal === 'SIGTRAP' || signal === 'SIGABRT') && !isRoot();
  if (maybeSandbox && isSandboxRestricted()) {
    return {
      unavailable: `AppArmor stops Electron's sandbox (it ended at once with ${signal})`,
      mend: sandboxMend(realpathSync(electron)),
    };
  }
  return { unavailable: `Electron ended at once (${signal ?? `exit code ${code}`})` };
}

/** Shows the window and waits until it closes. */
export async function runWindow(shellArguments: string[]): Promise<WindowOutcome> {
  if (!hasDisplay()) return { unavailable: 'There is no display' };
  const { packageFolder } = findInstallation();
  let electron: string;
  try {
    electron = await findElectron(packageFolder);
  } catch (error) {
    return { unavailable: `The Electron binary could not be downloaded (${reasonOf(error)})` };
  }

  // Chromium refuses to run as root with its operating-system sandbox.
  const asRoot = isRoot() ? ['--no-sandbox'] : [];
  const entry = join(packageFolder, 'out/main/index.cjs');
  const { ELECTRON_RUN_AS_NODE: _, ...environment } = process.env;
  const launched = Date.now();
  const child = spawn(electron, [entry, ...asRoot, ...shellArguments], {
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    // A signal to this command's group, or its console's end, would kill Chromium with parts under
    // way. So Electron gets none, and stops when the IPC channel closes.
    detached: true,
    env: { ...environment, SIGHTLINE_NODE: process.execPath },
  });
  let stopping = false;
  void stopRequested().then(() => {
    stopping = true;
    if (child.connected) child.disconnect();
  });

  return new Promise((resolve) => {
    child.on('error', ({ message }) =>
      resolve({ unavailable: `Electron cannot be run (${message})` }),
    );
    child.on('exit', (code, signal) => {
      if (code === 0) resolve({ exitCode: 0 });
      else if (stopping || code === 1 || Date.now() - launched > LAUNCH_MS)
        resolve({ exitCode: 1 });
      else resolve(endedAtOnce(electron, code, signal));
    });
  });
}
