import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { flushFolderOf, writeDurably } from '../core/files/durable.ts';
import { removePatiently, renamePatiently } from '../core/files/rename.ts';
import { retiredFolder } from '../core/key-folders.ts';
import { STORE_FILE, type StationPlace } from './archive.ts';
import { pathsBelow, stationFiles } from './contents.ts';
import { installExtensions } from './extensions.ts';

/*
 * A restore unpacks into `restore/`, and is decided when `decided.json` appears there. All that
 * follows can be done again, so a station that is killed completes it at its next start.
 */

export const stageOf = (dataFolder: string): string => join(dataFolder, 'restore');
const decisionOf = (dataFolder: string): string => join(stageOf(dataFolder), 'decided.json');

export async function clearStage(dataFolder: string): Promise<void> {
  if (!existsSync(stageOf(dataFolder))) return;
  await removePatiently(decisionOf(dataFolder));
  await flushFolderOf(decisionOf(dataFolder));
  await removePatiently(stageOf(dataFolder));
}

/** From here on the restore will happen. Settings that the backup lacks would change its own. */
export async function decide({ dataFolder, folders }: StationPlace): Promise<void> {
  const staged = new Set(await pathsBelow(join(stageOf(dataFolder), 'data'), '', true));
  const settings = await stationFiles(
    dataFolder,
    folders.filter(({ kind }) => kind === 'settings'),
  );
  const remove = settings.filter(({ path, kind }) => kind === 'settings' && !staged.has(path));
  await writeDurably(
    decisionOf(dataFolder),
    JSON.stringify({ remove: remove.map(({ path }) => path) }),
  );
}

/** What was encrypted with a key must still open, so none is ever overwritten. */
async function retire(dataFolder: string, file: string, successor: string): Promise<void> {
  const content = await readFile(file).catch(() => null);
  if (!content || content.equals(await readFile(successor))) return;
  const mark = createHash('sha256').update(content).digest('hex').slice(0, 12);
  await writeDurably(join(retiredFolder(dataFolder), `${mark}-${basename(file)}`), content, 0o600);
}

/** Moves the files of one staged part. Returns one file of each folder that it has written to. */
async function moveInto(
  target: string,
  stage: string,
  part: 'private' | 'data',
): Promise<string[]> {
  const lastByFolder = new Map<string, string>();
  for (const path of await pathsBelow(join(stage, part), '', true)) {
    const [from, to] = [join(stage, part, path), join(target, path)];
    await mkdir(dirname(to), { recursive: true, mode: part === 'private' ? 0o700 : 0o777 });
    if (part === 'private') await retire(target, to, from);
    await renamePatiently(from, to);
    lastByFolder.set(dirname(to), to);
  }
  return [...lastByFolder.values()];
}

/** Swaps the staged files into a copy of the station's private ones, and returns that folder. */
export async function rehearse({ dataFolder, folders }: StationPlace): Promise<string> {
  const stage = stageOf(dataFolder);
  const folder = join(stage, 'rehearsal');
  const withKeys = folders.filter(({ name, kind }) => kind === 'settings' || name === 'keys');
  for (const { path, kind } of await stationFiles(dataFolder, withKeys)) {
    if (kind === 'private')
      await cp(join(dataFolder, path), join(folder, path), { dereference: true });
  }
  await moveInto(folder, stage, 'private');
  await moveInto(folder, stage, 'data');
  return folder;
}

export async function swapFiles(dataFolder: string): Promise<void> {
  const stage = stageOf(dataFolder);
  const { remove }: { remove: string[] } = JSON.parse(
    await readFile(decisionOf(dataFolder), 'utf8'),
  );
  const written = [
    ...(await moveInto(dataFolder, stage, 'private')),
    ...(await moveInto(dataFolder, stage, 'data')),
  ];
  for (const path of remove) await removePatiently(join(dataFolder, path));
  for (const file of written) await flushFolderOf(file);
  await installExtensions(stage, dataFolder);
}

/** Before the store is opened and the settings are read. True if a restore had been decided. */
export async function finishRestore(dataFolder: string): Promise<boolean> {
  const decided = existsSync(decisionOf(dataFolder));
  const [staged, store] = [join(stageOf(dataFolder), STORE_FILE), join(dataFolder, STORE_FILE)];
  if (decided && existsSync(staged)) {
    for (const file of [`${store}-wal`, `${store}-shm`, join(dataFolder, 'station.recovery')]) {
      await removePatiently(file);
    }
    await renamePatiently(staged, store);
    await flushFolderOf(store);
  }
  if (decided) await swapFiles(dataFolder);
  await clearStage(dataFolder);
  return decided;
}
