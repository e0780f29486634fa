import { createHash } from 'node:crypto';
import { mkdir, open, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { BackupFacts } from '../../shared/contract/backups.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { BackedUpFolder } from '../core/backed-up-folder.ts';
import { expectRoom } from '../core/files/disk.ts';
import { writeDurably } from '../core/files/durable.ts';
import type { Job } from '../core/jobs.ts';
import type { StationStore } from '../core/store/store.ts';
import { checkArchiveSize } from '../core/zip/limits.ts';
import { parseManifest } from '../core/zip/manifest.ts';
import type { Zip } from '../core/zip/reader.ts';
import { writeZip } from '../core/zip/writer.ts';
import { kindOf, stationFiles } from './contents.ts';
import { openFiles, sealFiles } from './sealed-keys.ts';

export const STORE_FILE = 'station.db';
const FORMAT = { format: 'sightline-backup', version: 1 } as const;

const Manifest = z.object({
  created: z.string(),
  station: z.string(),
  sightline: z.string(),
  keys: BackupFacts.shape.keys,
  sealed: z.string().nullable(),
  /** Of every other file, by path. */
  checksum: z.string(),
});
export type BackupManifest = z.infer<typeof Manifest>;

export interface StationPlace {
  dataFolder: string;
  folders: BackedUpFolder[];
}

function checksumOf(hashes: Map<string, string>): string {
  const lines = [...hashes].map(([path, hash]) => `${path.normalize()} ${hash}\n`).sort();
  return lines.reduce((hash, line) => hash.update(line), createHash('sha256')).digest('hex');
}

export async function writeBackup(
  file: string,
  from: StationPlace & { store: StationStore; station: string; sightline: string },
  { passphrase, images }: { passphrase?: string | undefined; images: boolean },
  job: Job,
): Promise<BackupFacts['keys']> {
  const { dataFolder, folders, store, station, sightline } = from;
  const storeCopy = `${file}.db.tmp`;
  await using cleanUp = new AsyncDisposableStack();
  cleanUp.defer(() => rm(storeCopy, { force: true }));
  // The store goes first: each file that it names is on the disk by then.
  await store.copyTo(storeCopy);
  const all = await stationFiles(
    dataFolder,
    folders.filter(({ kind }) => images || kind !== 'images'),
  );
  const { secret = [], plain = [] } = Object.groupBy(all, ({ kind }) =>
    kind === 'private' ? 'secret' : 'plain',
  );
  const bytes = plain.reduce((sum, { size }) => sum + size, (await stat(storeCopy)).size);
  checkArchiveSize(
    images ? 'With the recorded images, the backup' : 'The backup',
    plain.length + 2,
    bytes,
  );
  await expectRoom(dirname(file), bytes);
  job.expect(bytes);

  const sealing = passphrase !== undefined && secret.length > 0;
  const keyFiles = new Map<string, Buffer>();
  for (const { path } of sealing ? secret : [])
    keyFiles.set(path, await readFile(join(dataFolder, path)));
  const keys = sealing ? 'sealed' : secret.length > 0 ? 'left-out' : 'none';
  await writeZip(file, async (zip) => {
    const adding = { signal: job.signal, onBytes: job.advance };
    const hashes = new Map([[STORE_FILE, await zip.add(STORE_FILE, { file: storeCopy }, adding)]]);
    for (const { path, kind } of plain) {
      const place = join(dataFolder, path);
      // A permanent recording deletes its oldest images meanwhile.
      const content = kind === 'images' ? await readFile(place).catch(() => null) : { file: place };
      if (content) hashes.set(`data/${path}`, await zip.add(`data/${path}`, content, adding));
    }
    const sealed = sealing ? await sealFiles(keyFiles, passphrase) : null;
    const created = new Date().toISOString();
    const manifest = {
      ...FORMAT,
      created,
      station,
      sightline,
      keys,
      checksum: checksumOf(hashes),
      sealed,
    };
    await zip.add('manifest.json', JSON.stringify(manifest, null, 2));
  });
  return keys;
}

/** Where its files start, which is below a folder if it was unpacked and zipped again. */
function rootOf({ entries }: Zip): string {
  const [first = ''] = [...entries.keys()]
    .filter((path) => /^([^/]+\/)?manifest\.json$/.test(path))
    .sort((a, b) => a.length - b.length);
  return first.slice(0, -'manifest.json'.length);
}

export async function manifestOf(zip: Zip, name: string): Promise<BackupManifest> {
  const entry = zip.entries.get(`${rootOf(zip)}manifest.json`);
  if (entry) return parseManifest(await entry.text(), name, FORMAT, Manifest);
  throw new StationError(
    'invalid_input',
    phrase('backup.no-manifest', '{name} is no backup of a station: it has no manifest.json.', {
      name,
    }),
  );
}

/** Puts the store, `data/` and `private/` into a new folder, all checked and on the disk. */
export async function unpackBackup(
  { zip, name }: { zip: Zip; name: string },
  target: string,
  { folders, passphrase }: { folders: BackedUpFolder[]; passphrase: string | undefined },
  job: Job,
): Promise<void> {
  const { sealed, checksum } = await manifestOf(zip, name);
  const expectKnown = (path: string): void => {
    if (kindOf(path, folders) && !/(^|\/)\.\.(\/|$)|[\\:]/.test(path)) return;
    throw new StationError(
      'invalid_input',
      phrase(
        'backup.unknown-file',
        '{name} has the file {path}, for which this station has no place. It may lack an extension. Nothing was changed.',
        { name, path },
      ),
    );
  };
  const keys = sealed && passphrase !== undefined ? await openFiles(sealed, passphrase) : [];
  const bytes = [...zip.entries.values()].reduce((sum, { size }) => sum + size, 0);
  await expectRoom(dirname(target), bytes);
  job.expect(bytes);

  const root = rootOf(zip);
  const hashes = new Map<string, string>();
  for (const [whole, entry] of zip.entries) {
    const path = whole.slice(root.length);
    if (!whole.startsWith(root) || !(path === STORE_FILE || path.startsWith('data/'))) continue;
    if (path !== STORE_FILE) expectKnown(path.slice('data/'.length));
    await mkdir(dirname(join(target, path)), { recursive: true });
    await using file = await open(join(target, path), 'wx');
    const hash = createHash('sha256');
    for await (const piece of entry.read()) {
      job.signal.throwIfAborted();
      job.advance(piece.length);
      hash.update(piece);
      await file.appendFile(piece);
    }
    await file.sync();
    hashes.set(path, hash.digest('hex'));
  }
  if (checksumOf(hashes) !== checksum)
    throw new StationError(
      'invalid_input',
      phrase(
        'backup.checksum',
        '{name} does not match its checksum: a file was changed, added or removed. Nothing was changed.',
        { name },
      ),
    );
  for (const [path, content] of keys) {
    expectKnown(path);
    await writeDurably(join(target, 'private', path), content, 0o600);
  }
}
