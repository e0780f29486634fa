import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** @type {(url: string) => Promise<Buffer>} */
async function download(url) {
  const response = await fetch(url).catch((error) => {
    throw new Error(`${url} cannot be reached: ${error.cause?.message ?? error.message}`);
  });
  if (!response.ok) throw new Error(`${url} answered with HTTP ${response.status}.`);
  return Buffer.from(await response.arrayBuffer());
}

/**
 * Puts the Node project's own build into `bin/` of the folder, with its licence beside it. Each
 * download must match the release's published checksum.
 * @param {{ target: string, version: string, folder: string, mirror?: string }} wanted
 */
export async function fetchNodeBuild({
  target,
  version,
  folder,
  mirror = process.env.NODEJS_ORG_MIRROR || 'https://nodejs.org/dist',
}) {
  const release = `${mirror.replace(/\/$/, '')}/v${version}`;
  const sums = (await download(`${release}/SHASUMS256.txt`)).toString().split('\n');
  const checked = async (/** @type {string} */ file) => {
    const bytes = await download(`${release}/${file}`);
    const line = `${createHash('sha256').update(bytes).digest('hex')}  ${file}`;
    if (sums.includes(line)) return bytes;
    throw new Error(`${file} does not match the checksum of Node ${version}.`);
  };
  const unpack = async (/** @type {string} */ platform, /** @type {string[]} */ files) => {
    const name = `node-v${version}-${platform}`;
    const file = join(folder, `${name}.tar.gz`);
    writeFileSync(file, await checked(`${name}.tar.gz`));
    const { extract } = await import('tar');
    await extract(
      { file, cwd: folder, strip: 1 },
      files.map((path) => `${name}/${path}`),
    );
    rmSync(file);
  };

  mkdirSync(join(folder, 'bin'), { recursive: true });
  const [os, cpu] = target.split('-');
  if (os !== 'win32') return unpack(target, ['bin/node', 'LICENSE']);
  writeFileSync(join(folder, 'bin/node.exe'), await checked(`win-${cpu}/node.exe`));
  // Windows's build is published alone, and the licence is the same on all systems.
  return unpack('linux-x64', ['LICENSE']);
}
