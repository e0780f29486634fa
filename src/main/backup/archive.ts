import { createHash } from 'node:crypto';
import { open, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { BackupFacts } from '../../shared/contract/backups.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { BackedUpFolder } from '../core/backed-up-folder.ts';
import { expectRoom } from '../core/files/disk.ts';
import { formatOf } from '../core/files/document.ts';
import type { Job } from '../core/jobs.ts';
import type { StationStore } from '../core/store/store.ts';
import { checkArchiveSize } from '../core/zip/limits.ts';
import { parseManifest } from '../core/zip/manifest.ts';
import type { Zip } from '../core/zip/reader.ts';
import { writeZip } from '../core/zip/writer.ts';
import { stationFiles } from './contents.ts';
import { extensionFiles } from './extensions.ts';
import { sealFiles } from './sealed-keys.ts';

export const STORE_FILE = 'station.db';
const FORMAT = { format: 'sightline-backup', version: 1 } as const;

const Manifest = z.object({
  created: z.string(),
  station: z.string(),
  sightline: z.string(),
  keys: BackupFacts.shape.keys,
  sealed: z.string().nullable(),
  /** Of the store and the files in `data/`, by path. */
  checksum: z.string(),
  /** Settings files that count as private keys. */
  privateSettings: z.array(z.string()).default([]),
  /** They have a checksum of their own, so a Sightline that knows nothing of them reads the rest. */
  extensions: z
    .object({
      checksum: z.string(),
      executable: z.array(z.string()),
      /** All that the station backed up, the extensions' own folders among them. */
      folders: z.array(
        z.object({ name: z.string(), kind: z.enum(['settings', 'data', 'images']) }),
      ),
    })
    .optional(),
});
export type BackupManifest = z.infer<typeof Manifest>;

export interface StationPlace {
  dataFolder: string;
  folders: BackedUpFolder[];
}

export interface BackupFile {
  name: string;
  path: string;
}

export async function isStore({ path }: BackupFile): Promise<boolean> {
  await using file = await open(path);
  return String((await file.read({ buffer: Buffer.alloc(15) })).buffer) === 'SQLite format 3';
}

export function checksumOf(hashes: Map<string, string>): string {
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
  const code = await extensionFiles(dataFolder);
  const bytes = [...plain, ...code, await stat(storeCopy)].reduce((sum, { size }) => sum + size, 0);
  checkArchiveSize(
    images ? 'With the recorded images, the backup' : 'The backup',
    plain.length + code.length + 2,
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
    const codeHashes = new Map<string, string>();
    for (const { path } of code)
      codeHashes.set(path, await zip.add(path, { file: join(dataFolder, path) }, adding));
    const extensions = {
      checksum: checksumOf(codeHashes),
      executable: code.filter(({ executable }) => executable).map(({ path }) => path),
      folders,
    };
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
      privateSettings: secret
        .map(({ path }) => path)
        .filter((path) => formatOf(path) && !path.startsWith('keys/')),
      extensions: code.length > 0 ? extensions : undefined,
    };
    await zip.add('manifest.json', JSON.stringify(manifest, null, 2));
  });
  return keys;
}

/** Where its files start, which is below a folder if it was unpacked and zipped again. */
export function rootOf({ entries }: Zip): string {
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
