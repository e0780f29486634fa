import { existsSync } from 'node:fs';
import { mkdir, readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isLitter } from '../../../shared/litter.ts';
import { flushFolderOf } from '../files/durable.ts';
import { removePatiently, renamePatiently } from '../files/rename.ts';

export const extensionsFolder = (dataFolder: string): string => join(dataFolder, 'extensions');

/** `leaving` holds a version only while another is taking its place. `previous` is for a rollback. */
export function placeOf(
  dataFolder: string,
  name: string,
  which: 'installed' | 'staged' | 'leaving' | 'previous' | 'removed',
): string {
  return which === 'installed'
    ? join(extensionsFolder(dataFolder), name)
    : join(dataFolder, 'updates', which, name);
}

async function foldersIn(parent: string): Promise<string[]> {
  const names = (await readdir(parent).catch(() => [])).filter(
    (name) => !/^(\.|node_modules$|__MACOSX$)/.test(name) && !isLitter(name),
  );
  const kinds = await Promise.all(
    names.map((name) => stat(join(parent, name)).catch(() => undefined)),
  );
  return names.filter((_, at) => kinds[at]?.isDirectory()).sort();
}

export const installedNames = (dataFolder: string): Promise<string[]> =>
  foldersIn(extensionsFolder(dataFolder));

async function move(from: string, to: string): Promise<void> {
  await removePatiently(to);
  await mkdir(dirname(to), { recursive: true });
  await renamePatiently(from, to);
  await flushFolderOf(to);
}

/** Puts a folder in the place of the installed one, which becomes the previous one. A kill leaves either. */
export async function swapIn(dataFolder: string, name: string, source: string): Promise<void> {
  const installed = placeOf(dataFolder, name, 'installed');
  if (existsSync(installed)) await move(installed, placeOf(dataFolder, name, 'leaving'));
  await move(source, installed);
  await finishSwaps(dataFolder);
}

/** Takes back a swap that was cut off before the new version was in place. */
export async function finishSwaps(dataFolder: string): Promise<void> {
  for (const name of await foldersIn(placeOf(dataFolder, '', 'leaving'))) {
    const isThrough = existsSync(placeOf(dataFolder, name, 'installed'));
    await move(
      placeOf(dataFolder, name, 'leaving'),
      placeOf(dataFolder, name, isThrough ? 'previous' : 'installed'),
    );
  }
}
