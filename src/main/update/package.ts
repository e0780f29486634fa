import { createWriteStream, existsSync } from 'node:fs';
import { chmod, cp, mkdir, open, readdir, stat } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { extract } from 'tar';
import { reasonOf, StationError } from '../../shared/errors.ts';
import { isLitter } from '../../shared/litter.ts';
import { flushFolderOf } from '../core/files/durable.ts';
import { removePatiently, renamePatiently } from '../core/files/rename.ts';
import { MANIFEST } from '../core/installed/manifest.ts';
import { checkArchiveSize } from '../core/zip/limits.ts';
import { openZip } from '../core/zip/reader.ts';

/** An extension gets Sightline from the station, and its history is of no use there. */
const LEFT_OUT = /(^|[\\/])(\.git|node_modules[\\/](sightline|\.bin))([\\/]|$)/;

async function isZip(file: string): Promise<boolean> {
  await using handle = await open(file);
  return String((await handle.read({ buffer: Buffer.alloc(2) })).buffer) === 'PK';
}

async function unzip(file: string, folder: string): Promise<void> {
  await using zip = await openZip(file, file);
  for (const [path, entry] of zip.entries) {
    if (LEFT_OUT.test(path)) continue;
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await pipeline(entry.read(), createWriteStream(join(folder, path)));
  }
}

async function untar(file: string, cwd: string): Promise<void> {
  let [entries, bytes] = [0, 0];
  let excess: unknown;
  const admits = (path: string, { size }: { size: number }): boolean => {
    try {
      [entries, bytes] = [entries + 1, bytes + size];
      checkArchiveSize(file, entries, bytes);
    } catch (error) {
      excess = error;
    }
    return !excess && !LEFT_OUT.test(path) && !isLitter(path);
  };
  await extract({ file, cwd, strict: true, preserveOwner: false, filter: admits }).catch(
    (error: unknown) => {
      throw new StationError(
        'invalid_input',
        `${file} is no .tgz or .zip, or is damaged (${reasonOf(error)}). Copy it again.`,
      );
    },
  );
  if (excess) throw excess;
}

/** Unpacks or copies a package to `target`, which is replaced. Returns what it is a package of. */
export async function unpack(source: string, target: string): Promise<'extension' | 'sightline'> {
  const facts = await stat(source).catch(() => undefined);
  if (!facts) throw new StationError('not_found', `${source} does not exist.`);
  const raw = `${target}.unpacking`;
  for (const folder of [raw, target]) await removePatiently(folder);
  try {
    await mkdir(raw, { recursive: true });
    if (facts.isDirectory()) {
      await cp(source, raw, {
        recursive: true,
        dereference: true,
        filter: (path) => !LEFT_OUT.test(relative(source, path)),
      });
    } else await ((await isZip(source)) ? unzip : untar)(source, raw);
    // npm and people put one folder around it all.
    const [only, ...others] = await readdir(raw, { withFileTypes: true });
    const root = only?.isDirectory() && others.length === 0 ? join(raw, only.name) : raw;
    const kind = existsSync(join(root, MANIFEST))
      ? 'extension'
      : existsSync(join(root, 'out/framework.json'))
        ? 'sightline'
        : undefined;
    if (!kind)
      throw new StationError(
        'invalid_input',
        `${source} has no ${MANIFEST}, and is no package of Sightline either.`,
      );
    await renamePatiently(root, target);
    return kind;
  } finally {
    await removePatiently(raw);
  }
}

/** So that a power cut after the switch finds whole files. */
export async function flushTree(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isDirectory()) await flushFolderOf(join(path, 'any'));
    if (!entry.isFile()) continue;
    // Windows flushes only what is open for writing, and a copy of a read-only file is read-only.
    const isWindows = process.platform === 'win32';
    if (isWindows) await chmod(path, 0o644);
    await using handle = await open(path, isWindows ? 'r+' : 'r');
    await handle.sync();
  }
}
