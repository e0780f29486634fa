import { closeSync, existsSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';

const NATIVE_PACKAGES = ['better-sqlite3', '@img', '@koromix', '@napi-rs'];
const OWN_FILES = ['bin/sightline.js', 'out/main/index.cjs', 'out/renderer/index.html'];

/** What an ELF, Mach-O or PE file was built for, such as `linux-arm64`. */
function targetOf(/** @type {string} */ file) {
  const [head, handle] = [Buffer.alloc(4096), openSync(file, 'r')];
  readSync(handle, head);
  closeSync(handle);
  if (head.toString('latin1', 1, 4) === 'ELF')
    return `linux-${{ 62: 'x64', 183: 'arm64' }[head.readUInt16LE(18)]}`;
  if (head.toString('latin1', 0, 2) === 'MZ')
    return `win32-${{ 34404: 'x64', 43620: 'arm64' }[head.readUInt16LE(head.readUInt32LE(60) + 4)]}`;
  return `darwin-${{ 7: 'x64', 12: 'arm64' }[head.readUInt16LE(4)]}`;
}

/**
 * Throws unless the folder has Sightline, and a Node and every native library for the target.
 * @param {{ folder: string, node: string }} staged
 * @param {string} target
 */
export function checkLayout({ folder, node }, target) {
  const isForTarget = (/** @type {string} */ name) =>
    readdirSync(join(folder, 'node_modules', name), { recursive: true }).some(
      (path) =>
        path.endsWith('.node') && targetOf(join(folder, 'node_modules', name, path)) === target,
    );
  const lacking = [
    ...OWN_FILES.filter((path) => !existsSync(join(folder, path))),
    ...NATIVE_PACKAGES.filter((name) => !isForTarget(name)),
    ...(targetOf(join(folder, node)) === target ? [] : [node]),
  ];
  if (lacking.length > 0) throw new Error(`The package for ${target} lacks ${lacking.join(', ')}.`);
}
