import { execSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nodePackages, packageFolder } from '../bin/pinned-node.js';

/** npm has no Node 24 for Windows on ARM, so there the one that runs this is taken. */
function copyOwnNode(/** @type {string} */ target, /** @type {string} */ file) {
  if (target !== `${process.platform}-${process.arch}` || !process.version.startsWith('v24.'))
    throw new Error(`npm has no Node for ${target}. Build on such a machine, with Node 24.`);
  cpSync(process.execPath, file);
  const manifest = { name: nodePackages[target], version: process.versions.node };
  writeFileSync(join(file, '../../package.json'), JSON.stringify(manifest));
}

/**
 * Lays out the package as npm would install it on the target, with the versions of the lock file.
 * @param {string} target such as `linux-x64`
 * @returns {{ folder: string, node: string }}
 */
export function stagePackage(target) {
  const [os, cpu] = target.split('-');
  const folder = join(packageFolder, 'dist/stage', target);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const { files } = JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8'));
  for (const path of [...files, 'package.json', 'package-lock.json', 'LICENSE'])
    cpSync(join(packageFolder, path), join(folder, path), { recursive: true });
  const platform = `--os=${os} --cpu=${cpu}${os === 'linux' ? ' --libc=glibc' : ''}`;
  execSync(`npm ci --omit=dev --ignore-scripts --no-bin-links --loglevel=error ${platform}`, {
    cwd: folder,
    stdio: ['ignore', 2, 2],
  });
  // It would only download what the app is made of.
  rmSync(join(folder, 'node_modules/electron'), { recursive: true });

  const node = `node_modules/${nodePackages[target]}/bin/node${os === 'win32' ? '.exe' : ''}`;
  if (!existsSync(join(folder, node))) copyOwnNode(target, join(folder, node));
  return { folder, node };
}
