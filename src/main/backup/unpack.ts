import { createHash } from 'node:crypto';
import { mkdir, open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { BackedUpFolder } from '../core/backed-up-folder.ts';
import { expectRoom } from '../core/files/disk.ts';
import { writeDurably } from '../core/files/durable.ts';
import type { Job } from '../core/jobs.ts';
import type { Zip, ZipEntry } from '../core/zip/reader.ts';
import { checksumOf, manifestOf, rootOf, STORE_FILE } from './archive.ts';
import { kindOf } from './contents.ts';
import { openFiles } from './sealed-keys.ts';

interface Unpacking {
  folders: BackedUpFolder[];
  passphrase?: string | undefined;
  installs: boolean;
  /** Leaves out the bulk of the files, so their checksum is not checked. */
  isPreview: boolean;
}

const LEADS_OUT = /(^|\/)\.\.(\/|$)|[\\:]/;

/** Tells whether the backup has a file of the data folder. */
export function holdsFile(zip: Zip): (path: string) => boolean {
  const root = rootOf(zip);
  return (path) => zip.entries.has(`${root}data/${path}`);
}

/** Returns the hash. */
async function extract(entry: ZipEntry, place: string, mode: number, job: Job): Promise<string> {
  await mkdir(dirname(place), { recursive: true });
  await using file = await open(place, 'wx', mode);
  const hash = createHash('sha256');
  for await (const piece of entry.read()) {
    job.signal.throwIfAborted();
    job.advance(piece.length);
    hash.update(piece);
    await file.appendFile(piece);
  }
  await file.sync();
  return hash.digest('hex');
}

function noPlaceFor(path: string, name: string): StationError {
  return new StationError(
    'invalid_input',
    phrase(
      'backup.unknown-file',
      '{name} has the file {path}, for which this station has no place. It may lack an extension. Nothing was changed.',
      { name, path },
    ),
  );
}

function altered(name: string): StationError {
  return new StationError(
    'invalid_input',
    phrase(
      'backup.checksum',
      '{name} does not match its checksum: a file was changed, added or removed. Nothing was changed.',
      { name },
    ),
  );
}

/** Puts the store, `data/`, `private/` and `extensions/` into a new folder, checked and on the disk. */
export async function unpackBackup(
  { zip, name }: { zip: Zip; name: string },
  target: string,
  { folders: own, passphrase, installs, isPreview }: Unpacking,
  job: Job,
): Promise<void> {
  const { sealed, checksum, extensions } = await manifestOf(zip, name);
  // Only who may install code may let a backup say where its files go.
  const folders = installs && extensions ? [...own, ...extensions.folders] : own;
  const expectKnown = (path: string): BackedUpFolder['kind'] => {
    const kind = kindOf(path, folders);
    if (kind && !LEADS_OUT.test(path)) return kind;
    throw noPlaceFor(path, name);
  };
  const keys = sealed && passphrase !== undefined ? await openFiles(sealed, passphrase) : [];
  const withCode = extensions !== undefined && (installs || isPreview);
  const isWanted = (path: string): boolean => {
    if (path.startsWith('extensions/') && withCode && LEADS_OUT.test(path))
      throw noPlaceFor(path, name);
    if (path.startsWith('extensions/')) return withCode;
    if (!path.startsWith('data/')) return path === STORE_FILE;
    return expectKnown(path.slice('data/'.length)) === 'settings' || !isPreview;
  };

  const root = rootOf(zip);
  const wanted = [...zip.entries]
    .filter(([whole]) => whole.startsWith(root))
    .map(([whole, entry]) => ({ path: whole.slice(root.length), entry }))
    .filter(({ path }) => isWanted(path));
  const bytes = wanted.reduce((sum, { entry }) => sum + entry.size, 0);
  await expectRoom(dirname(target), bytes);
  job.expect(bytes);

  const [hashes, codeHashes] = [new Map<string, string>(), new Map<string, string>()];
  for (const { path, entry } of wanted) {
    const isCode = path.startsWith('extensions/');
    const mode = isCode && extensions?.executable.includes(path) ? 0o777 : 0o666;
    (isCode ? codeHashes : hashes).set(path, await extract(entry, join(target, path), mode, job));
  }
  if (!hashes.has(STORE_FILE) || (!isPreview && checksumOf(hashes) !== checksum))
    throw altered(name);
  if (withCode && checksumOf(codeHashes) !== extensions.checksum) throw altered(name);
  for (const [path, content] of keys) {
    expectKnown(path);
    await writeDurably(join(target, 'private', path), content, 0o600);
  }
}
