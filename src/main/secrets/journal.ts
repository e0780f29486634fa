import { existsSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { reasonOf, StationError } from '../../shared/errors.ts';
import { writeDurably } from '../core/files/durable.ts';
import { renamePatiently } from '../core/files/rename.ts';
import { FolderInUse, lockFolder } from '../core/folder-lock.ts';
import { keysFolder } from '../core/key-folders.ts';
import { readIfPresent, replaceFile, sameBytes } from './edit/saved-text.ts';
import { c5Form, sealC5 } from './forms/c5.ts';
import { type KeyPlaces, namesIn } from './keys.ts';
import type { Recipient } from './station-key.ts';

/** One file's part in a rotation. Undefined means that the file does not exist. */
export interface Change {
  file: string;
  before: Buffer | undefined;
  after: Buffer | undefined;
}

type StoredChange = { file: string; before?: string; after?: string };

const backupsFolder = (dataFolder: string): string => join(keysFolder(dataFolder), 'backups');
const pendingFile = (dataFolder: string): string => join(backupsFolder(dataFolder), 'pending.json');

/** Lets one rotation run at a time. The lock goes with the process. */
export async function withRotationLock<T>(dataFolder: string, work: () => Promise<T>): Promise<T> {
  await mkdir(backupsFolder(dataFolder), { recursive: true, mode: 0o700 });
  using stack = new DisposableStack();
  try {
    stack.defer(lockFolder(backupsFolder(dataFolder)));
  } catch (error) {
    if (!(error instanceof FolderInUse)) throw error;
    throw new StationError('busy', 'Another rotation is under way. Wait until it has ended.');
  }
  return await work();
}

/** Encrypted as a whole, since the files may hold keys, and passwords that are not yet secrets. */
function sealJournal(dataFolder: string, changes: Change[], recipient: Recipient): string {
  const stored = changes.map(({ file, before, after }) => {
    // So that a copy of the data folder never reaches back into the original.
    const inside = relative(dataFolder, file);
    return {
      file: inside.startsWith('..') || isAbsolute(inside) ? file : inside,
      before: before?.toString('base64'),
      after: after?.toString('base64'),
    };
  });
  return JSON.stringify(
    sealC5(recipient, Buffer.from(JSON.stringify({ version: 1, changes: stored }))),
  );
}

async function readJournal(places: KeyPlaces, journal: string): Promise<Change[]> {
  try {
    const sealed = JSON.parse(await readFile(journal, 'utf8'));
    const opened = await c5Form(places).open(sealed, () => undefined);
    const stored: StoredChange[] = JSON.parse(Buffer.from(opened).toString()).changes;
    const bytes = (text?: string): Buffer | undefined =>
      text === undefined ? undefined : Buffer.from(text, 'base64');
    return stored.map(({ file, before, after }) => ({
      file: resolve(places.dataFolder, file),
      before: bytes(before),
      after: bytes(after),
    }));
  } catch (error) {
    throw new StationError('decryption_failed', `${journal} cannot be read. ${reasonOf(error)}`);
  }
}

export function reversed(changes: Change[]): Change[] {
  return changes
    .toReversed()
    .map(({ file, before, after }) => ({ file, before: after, after: before }));
}

/** False if the file is neither as before nor as after, because someone has edited it. */
async function apply({ file, before, after }: Change): Promise<boolean> {
  const now = await readIfPresent(file);
  if (sameBytes(now, after)) return true;
  if (!sameBytes(now, before)) return false;
  if (after) await replaceFile(file, after, file.endsWith('.pub.pem') ? 0o644 : 0o600);
  else await rm(file);
  return true;
}

async function keepAsBackup(dataFolder: string): Promise<string> {
  const time = new Date().toISOString().replaceAll(':', '-');
  const backup = join(backupsFolder(dataFolder), `rotation-${time}.json`);
  await renamePatiently(pendingFile(dataFolder), backup);
  return backup;
}

/**
 * Makes all of the changes or none, and returns the path of their backup. Writing the journal is
 * the commit: after a kill beyond it, `finishRotation` does the rest.
 */
export async function commit(
  dataFolder: string,
  changes: Change[],
  recipient: Recipient,
): Promise<string> {
  await writeDurably(pendingFile(dataFolder), sealJournal(dataFolder, changes, recipient), 0o600);
  for (const [done, change] of changes.entries()) {
    try {
      if (!(await apply(change))) throw new Error('it was edited meanwhile');
    } catch (error) {
      for (const undo of reversed(changes.slice(0, done))) await apply(undo);
      await rm(pendingFile(dataFolder));
      const text = `${change.file} cannot be written (${reasonOf(error)}). Nothing was changed.`;
      throw new StationError('conflict', text);
    }
  }
  return keepAsBackup(dataFolder);
}

async function removeDrafts(file: string): Promise<void> {
  for (const name of await namesIn(dirname(file))) {
    const isDraft = name.replace(/\.[0-9a-f-]{36}\.tmp$/, '/') === `${basename(file)}/`;
    if (isDraft) await rm(join(dirname(file), name));
  }
}

/** Completes a rotation that was cut off. Returns a sentence for the user if there was one. */
export async function finishRotation(places: KeyPlaces): Promise<string | undefined> {
  const pending = pendingFile(places.dataFolder);
  if (!existsSync(pending)) return undefined;
  return withRotationLock(places.dataFolder, async () => {
    if (!existsSync(pending)) return undefined;
    const edited: string[] = [];
    for (const change of await readJournal(places, pending)) {
      await removeDrafts(change.file);
      if (!(await apply(change))) edited.push(change.file);
    }
    await keepAsBackup(places.dataFolder);
    const rest = edited.map((file) => ` ${file} was edited since and is left as it is.`);
    return `A key rotation that was cut off has been completed.${rest.join('')}`;
  });
}

export async function lastRotation(places: KeyPlaces): Promise<Change[]> {
  const folder = backupsFolder(places.dataFolder);
  const name = (await namesIn(folder)).findLast((each) => /^rotation-.*\.json$/.test(each));
  if (!name) throw new StationError('not_found', `${folder} holds no rotation to undo.`);
  return readJournal(places, join(folder, name));
}
