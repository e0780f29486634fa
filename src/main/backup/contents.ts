import { readdir, readFile, stat } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { isLitter } from '../../shared/litter.ts';
import type { BackedUpFolder } from '../core/backed-up-folder.ts';

export const OWN_FOLDERS: BackedUpFolder[] = [
  { name: 'config', kind: 'settings' },
  { name: 'keys', kind: 'data' },
];

/** Those of the data folder itself: settings, certificates and a logo. */
const LOOSE_FILE = /^(\.env|logo[^/]*|[^./][^/]*\.(json|pem|crt|cer|key))$/i;
const LARGEST_KEY_FILE = 2 ** 20;

export interface StationFile {
  /** From the data folder, with `/` between folders. */
  path: string;
  size: number;
  kind: BackedUpFolder['kind'] | 'private';
}

export function kindOf(
  path: string,
  folders: BackedUpFolder[],
): BackedUpFolder['kind'] | undefined {
  if (LOOSE_FILE.test(path)) return 'settings';
  // What is hidden or `.tmp` is being written, or is somebody's editor's.
  if (/\/\.|\.tmp$/.test(path) && !path.startsWith('keys/')) return undefined;
  return folders.find(({ name }) => path.startsWith(`${name}/`))?.kind;
}

export async function pathsBelow(
  root: string,
  folder: string,
  recursive: boolean,
): Promise<string[]> {
  const entries = await readdir(join(root, folder), { recursive, withFileTypes: true }).catch(
    (error) => {
      if (error.code === 'ENOENT') return [];
      throw error;
    },
  );
  return entries
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll(sep, '/'));
}

async function isPrivate(file: string, { path, size, kind }: StationFile): Promise<boolean> {
  if (path === '.env' || (path.startsWith('keys/') && !path.endsWith('.pub.pem'))) return true;
  return (
    kind === 'settings' &&
    size < LARGEST_KEY_FILE &&
    (await readFile(file)).includes('PRIVATE KEY-----')
  );
}

/** All that a backup holds beside the store. */
export async function stationFiles(
  dataFolder: string,
  folders: BackedUpFolder[],
): Promise<StationFile[]> {
  const lists = [
    pathsBelow(dataFolder, '', false),
    ...folders.map(({ name }) => pathsBelow(dataFolder, name, true)),
  ];
  const files: StationFile[] = [];
  for (const path of (await Promise.all(lists)).flat()) {
    const kind = isLitter(path) ? undefined : kindOf(path, folders);
    const facts = kind && (await stat(join(dataFolder, path)).catch(() => undefined));
    if (!kind || !facts?.isFile()) continue;
    const file = { path, size: facts.size, kind };
    files.push(
      (await isPrivate(join(dataFolder, path), file)) ? { ...file, kind: 'private' } : file,
    );
  }
  return files;
}
