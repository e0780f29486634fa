import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { phraseOfError, reasonOf, StationError } from '../../shared/errors.ts';
import { joined, type Phrase, phrase } from '../../shared/phrase.ts';
import type { Variables } from '../core/config/variables.ts';
import { keysFolder, retiredFolder } from '../core/key-folders.ts';

const MAX_KEY_FILE_BYTES = 64 * 1024;

/** Where a station looks for keys. They are read at each use, so a new one needs no restart. */
export interface KeyPlaces {
  dataFolder: string;
  variables: Variables;
  /** A file named on the command line, which then is the only key. */
  keyFile?: string | undefined;
}

/** A key that may be the right one. */
export interface KeySource {
  /** The path of a file or the name of a variable. */
  name: string;
  read(): Promise<Uint8Array>;
}

/** How the keys of one form are named. */
export interface KeyNaming {
  isFile(fileName: string): boolean;
  variables: string[];
}

export async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).sort();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new StationError(
      'unavailable',
      phrase('secret.folder-unreadable', '{folder} cannot be read ({cause}).', {
        folder,
        cause: phraseOfError(error),
      }),
    );
  }
}

export async function readKeyFile(file: string): Promise<Uint8Array> {
  try {
    const facts = await stat(file);
    if (!facts.isFile() || facts.size > MAX_KEY_FILE_BYTES)
      throw new StationError('invalid_input', phrase('secret.no-key-file', 'it is no key file'));
    return await readFile(file);
  } catch (error) {
    throw new StationError(
      'not_found',
      phrase('secret.key-unreadable', 'The key {file} cannot be read ({cause}).', {
        file,
        cause: phraseOfError(error),
      }),
    );
  }
}

const fileSource = (file: string): KeySource => ({ name: file, read: () => readKeyFile(file) });

/** In order of rank: systemd's credentials, variables, the keys folder, retired keys. */
export async function findKeys(places: KeyPlaces, naming: KeyNaming): Promise<KeySource[]> {
  if (places.keyFile) return [fileSource(places.keyFile)];
  const variables = places.variables();
  // A secret's key name is matched against listings, so it cannot lead out of a folder.
  const filesIn = async (folder: string | undefined): Promise<KeySource[]> =>
    folder
      ? (await namesIn(folder)).filter(naming.isFile).map((name) => fileSource(join(folder, name)))
      : [];
  const wanted = naming.variables.map(spelledForShell);
  return [
    ...(await filesIn(variables.CREDENTIALS_DIRECTORY)),
    ...Object.entries(variables)
      .filter(([name, value]) => value && wanted.includes(spelledForShell(name)))
      .map(([name, value]) => ({ name, read: async () => Buffer.from(value) })),
    ...(await filesIn(keysFolder(places.dataFolder))),
    ...(await filesIn(retiredFolder(places.dataFolder))),
  ];
}

export function spelledForShell(name: string): string {
  return name.toUpperCase().replaceAll(/[^\p{L}\p{N}]/gu, '_');
}

/** Tries each key, since a wrong one is sure to fail the tag. */
export async function openWithAny(
  sources: KeySource[],
  open: (key: Uint8Array, source: string) => Uint8Array | undefined,
): Promise<Uint8Array> {
  // By their sentences, so that each is said once.
  const causes = new Map<string, Phrase>();
  const tried: string[] = [];
  for (const { name, read } of sources) {
    try {
      const plaintext = open(await read(), name);
      if (plaintext) return plaintext;
      tried.push(name);
    } catch (error) {
      causes.set(reasonOf(error), phraseOfError(error));
    }
  }
  if (tried.length > 0) {
    const check = phrase(
      'secret.integrity',
      'It fails its integrity check with {keys}: it was changed, or made with another key. Encrypt it again.',
      { keys: tried.join(' and ') },
    );
    causes.set(check.text, check);
  }
  throw new StationError('decryption_failed', joined([...causes.values()], 'sentences'));
}
