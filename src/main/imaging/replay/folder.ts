import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import type { FolderListing } from '../../../shared/contract/cameras.ts';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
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

function problemOf(path: string, error: unknown): Phrase {
  switch ((error as NodeJS.ErrnoException).code) {
    case 'ENOENT':
      return phrase('replay.folder-absent', 'The folder {path} does not exist. Choose another.', {
        path,
      });
    case 'ENOTDIR':
      return phrase('replay.folder-is-file', 'The folder {path} is a file. Choose another.', {
        path,
      });
    case 'EACCES':
    case 'EPERM':
      return phrase(
        'replay.folder-forbidden',
        'The folder {path} may not be read by the station. Choose another.',
        { path },
      );
    default:
      return phrase(
        'replay.folder-unreadable',
        'The folder {path} cannot be read ({why}). Choose another.',
        { path, why: phraseOfError(error) },
      );
  }
}

/** Without hidden files, such as the `._` twins that macOS leaves on a USB stick. */
async function entriesOf(folder: string): Promise<Dirent[]> {
  try {
    const entries = await readdir(folder, { withFileTypes: true });
    return entries.filter(({ name }) => !name.startsWith('.'));
  } catch (error) {
    throw new StationError('not_found', problemOf(folder, error));
  }
}
