import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import type { FolderListing } from '../../../shared/contract/cameras.ts';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import { IMAGE_ENDING } from '../collections.ts';

const collator = new Intl.Collator('en', { numeric: true });

/** As people count: `2.png` before `10.png`, and `a.png` before `a (2).png`. */
export function inNaturalOrder(names: string[]): string[] {
  const keyed = names.map((name) => ({
    name,
    stem: name.slice(0, name.length - extname(name).length),
  }));
  keyed.sort((a, b) => collator.compare(a.stem, b.stem) || (a.name < b.name ? -1 : 1));
  return keyed.map(({ name }) => name);
}

/** The absolute path of a folder as people type or paste it. */
export async function resolveFolder(typed: string, dataFolder: string): Promise<string> {
  const unquoted = typed.trim().replace(/^["'“‘](.*)["'”’]$/s, '$1');
  const path = unquoted.replace(/^~(?=$|[/\\])/, () => homedir());
  const inData = resolve(dataFolder, path);
  const fallsBack = !(await isFolder(inData)) && (await isFolder(resolve(path)));
  return fallsBack ? resolve(path) : inData;
}

export async function listImages(folder: string): Promise<string[]> {
  return inNaturalOrder((await entriesOf(folder)).filter(isImage).map(({ name }) => name));
}

export async function listFolder(path: string): Promise<FolderListing> {
  const entries = await entriesOf(path);
  const names: string[] = [];
  for (const entry of entries) {
    const linked = entry.isSymbolicLink() && (await isFolder(join(path, entry.name)));
    if (entry.isDirectory() || linked) names.push(entry.name);
  }
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    folders: names.sort(collator.compare).map((name) => ({ name, path: join(path, name) })),
    imageCount: entries.filter(isImage).length,
  };
}

function isImage(entry: Dirent): boolean {
  return (entry.isFile() || entry.isSymbolicLink()) && IMAGE_ENDING.test(entry.name);
}

function isFolder(path: string): Promise<boolean> {
  return stat(path).then(
    (found) => found.isDirectory(),
    () => false,
  );
}

const PROBLEMS: Record<string, string> = {
  ENOENT: 'does not exist',
  ENOTDIR: 'is a file',
  EACCES: 'may not be read by the station',
  EPERM: 'may not be read by the station',
};

/** Without hidden files, such as the `._` twins that macOS leaves on a USB stick. */
async function entriesOf(folder: string): Promise<Dirent[]> {
  try {
    const entries = await readdir(folder, { withFileTypes: true });
    return entries.filter(({ name }) => !name.startsWith('.'));
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    const problem = PROBLEMS[code] ?? `cannot be read (${reasonOf(error)})`;
    throw new StationError('not_found', `The folder ${folder} ${problem}. Choose another.`);
  }
}
