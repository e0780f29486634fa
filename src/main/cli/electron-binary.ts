import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { firstInstallation } from '../core/installation.ts';

const DOWNLOAD_DEADLINE_MS = 10 * 60_000;

/** Runs Electron's installer. That prints only "fetch failed", so the cause is put into the message. */
const INSTALL = `
  const plainFetch = fetch;
  globalThis.fetch = (...request) => plainFetch(...request).catch((error) => {
    while (error.cause?.message) error = error.cause;
    throw error;
  });
  require(process.argv[1]);`;

/** The installer follows HTTPS_PROXY and its kin only when it is told to. */
function withProxy(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const hasProxy = Object.keys(env).some((name) => /^https?_proxy$/i.test(name) && env[name]);
  return hasProxy ? { ELECTRON_GET_USE_PROXY: '1', NODE_USE_ENV_PROXY: '1', ...env } : env;
}

/** Rejects with the cause. `folder` is that of Electron's package. */
export async function downloadElectron(folder: string, env = process.env): Promise<void> {
  const slow = setTimeout(() => console.error('Downloading Electron…'), 3000);
  const words = ['--no-warnings', '--eval', INSTALL, join(folder, 'install.js')];
  try {
    const options = { timeout: DOWNLOAD_DEADLINE_MS, env: withProxy(env) };
    await promisify(execFile)(process.execPath, words, options);
  } catch (error) {
    const { killed, stderr = '' } = error as { killed?: boolean; stderr?: string };
    if (killed) throw new Error(`it took more than ${DOWNLOAD_DEADLINE_MS / 60_000} minutes`);
    const cause = /^\w*Error[^:\n]*: (.+)$/m.exec(stderr)?.[1] ?? stderr.trim().split('\n')[0];
    // A mirror's or a proxy's address may hold a password.
    throw new Error((cause || 'its installer gave no reason').replaceAll(/\/\/[^\s/]*@/g, '//'));
  } finally {
    clearTimeout(slow);
  }
}

/** An installed app names its own. Electron's package fetches its binary on first use. */
export async function findElectron(packageFolder: string): Promise<string> {
  if (process.env.ELECTRON_EXEC_PATH) return process.env.ELECTRON_EXEC_PATH;
  const named = join(firstInstallation(packageFolder), 'window-path.txt');
  if (existsSync(named)) return join(dirname(named), readFileSync(named, 'utf8'));
  let folder: string;
  try {
    const { resolve } = createRequire(join(packageFolder, 'package.json'));
    folder = dirname(resolve('electron/package.json'));
  } catch {
    throw new Error('the package electron is not installed');
  }
  const pathFile = join(folder, 'path.txt');
  if (!existsSync(pathFile)) await downloadElectron(folder);
  return join(folder, 'dist', readFileSync(pathFile, 'utf8').trim());
}
