import { createWriteStream, existsSync } from 'node:fs';
import { copyFile, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import Database from 'better-sqlite3';
import { StationError } from '../../shared/errors.ts';
import { STORE_FILE } from '../backup/archive.ts';
import type { Environment } from '../core/environment.ts';
import { createDurably, writeDurably } from '../core/files/durable.ts';
import { removePatiently } from '../core/files/rename.ts';
import { FolderInUse, lockFolder } from '../core/folder-lock.ts';
import { finishSwaps, placeOf } from '../core/installed/places.ts';
import { fileStamp } from '../core/store/backups.ts';
import { openZip } from '../core/zip/reader.ts';
import { type Candidate, extensionIn, sightlineIn } from './candidate.ts';
import { unpack } from './package.ts';
import { newProblems, type Trial } from './trial.ts';

export interface UpdateRules {
  environment: Environment;
  configPaths: readonly string[];
  dryRun: boolean;
  tell(step: string): void;
  /** Writes a backup of the whole station to this file. */
  backUp(file: string): Promise<void>;
}

/** What a rollback needs. It is stored. */
interface LastUpdate {
  name: string;
  version: string;
  /** The folder of the version that it replaced. */
  previous: string;
  backup: string;
}

const recordOf = (dataFolder: string): string => join(dataFolder, 'updates', 'last.json');

function refuseIf(problems: string[], { name, version }: Candidate, what: string): void {
  if (problems.length === 0) return;
  throw new StationError(
    'conflict',
    [`${name} ${version} ${what}. Nothing was changed.`, ...problems].join('\n- '),
  );
}

function hold(dataFolder: string): Disposable {
  try {
    return { [Symbol.dispose]: lockFolder(dataFolder) };
  } catch (error) {
    if (!(error instanceof FolderInUse)) throw error;
    throw new StationError(
      'conflict',
      'The station is running. Stop it first, since the trial starts its devices. --dry-run works meanwhile.',
    );
  }
}

/** Until the very last step, neither the version in use nor the data are written to. Returns what it did. */
export async function update(
  source: string,
  { environment, configPaths, dryRun, tell, backUp }: UpdateRules,
): Promise<string> {
  const { dataFolder, packageFolder } = environment;
  const staged = placeOf(dataFolder, String(process.pid), 'staged');
  if (!dryRun) {
    using _ = hold(dataFolder);
    await finishSwaps(dataFolder);
    await removePatiently(placeOf(dataFolder, '', 'staged'));
  }
  try {
    const kind = await unpack(source, staged);
    const candidate = await (kind === 'extension' ? extensionIn : sightlineIn)(staged, environment);
    const { name, version, replaces } = candidate;
    const change = `${name} ${replaces ? `from ${replaces} ` : ''}to ${version}`;
    tell('Checking integrity and compatibility');
    refuseIf(await candidate.check(), candidate, 'did not pass the checks');
    if (dryRun)
      return `The checks are passed. It would update ${change}, after a backup and a trial.`;

    tell('Backing up');
    const backup = join(dataFolder, 'updates', `before-${name}-${version}-${fileStamp()}.slbackup`);
    await backUp(backup);
    using _ = hold(dataFolder);
    tell('Starting it on trial, on a copy of the data');
    const now: Trial = { dataFolder, configPaths, packageFolder };
    const problems = await newProblems({ ...now, ...(await candidate.stage()) }, now, name);
    if (problems.length > 0) await rm(backup);
    refuseIf(problems, candidate, 'failed its trial');

    const earlier: LastUpdate | null = JSON.parse(
      await readFile(recordOf(dataFolder), 'utf8').catch(() => 'null'),
    );
    const previous = kind === 'extension' ? placeOf(dataFolder, name, 'previous') : packageFolder;
    if (kind === 'extension') await removePatiently(previous);
    await writeDurably(
      recordOf(dataFolder),
      JSON.stringify({ name, version, previous, backup } satisfies LastUpdate),
    );
    await candidate.switchTo();
    if (earlier) await removePatiently(earlier.backup);
    return `Updated ${change}. It runs from the station's next start. The data as they were are in ${backup}.`;
  } finally {
    await removePatiently(staged);
  }
}

/** The store alone: files are never deleted, and settings are not migrated. */
async function putStoreBack(backup: string, dataFolder: string, keepAs?: string): Promise<void> {
  const store = join(dataFolder, STORE_FILE);
  // Closing it moves what its log holds into the file.
  const database = new Database(store);
  database.pragma('wal_checkpoint(TRUNCATE)');
  database.close();
  if (keepAs) await createDurably(keepAs, (temporary) => copyFile(store, temporary));
  await using zip = await openZip(backup, backup);
  await createDurably(store, (temporary) =>
    pipeline(zip.entries.get(STORE_FILE)?.read() ?? [], createWriteStream(temporary)),
  );
}

/** Goes back to the version before the last update. The data stay as they are if that version can run them. */
export async function rollBack({
  environment,
  configPaths,
  dryRun,
  tell,
}: Omit<UpdateRules, 'backUp'>): Promise<string> {
  const { dataFolder, packageFolder } = environment;
  using _ = dryRun ? undefined : hold(dataFolder);
  if (!dryRun) await finishSwaps(dataFolder);
  const last: LastUpdate | null = JSON.parse(
    await readFile(recordOf(dataFolder), 'utf8').catch(() => 'null'),
  );
  if (!last || !existsSync(last.previous) || last.previous === packageFolder)
    throw new StationError('not_found', 'There is no earlier version to go back to.');
  const candidate = await (last.name === 'sightline' ? sightlineIn : extensionIn)(
    last.previous,
    environment,
  );
  const change = `${last.name} from ${last.version} to ${candidate.version}`;
  if (dryRun) return `It would roll back ${change}.`;

  tell('Starting the earlier version on trial, on a copy of the data');
  const now: Trial = { dataFolder, configPaths, packageFolder };
  const trial = { ...now, ...(await candidate.stage()), review: undefined };
  const needsBackup = (await newProblems(trial, now, last.name)).length > 0;
  const keptAs = join(dataFolder, 'backups', `station-${fileStamp()}-before-restore.db`);
  if (needsBackup) {
    tell('It cannot run the present data. Trying it on those from before the update');
    const prepare = async (copy: string): Promise<void> => {
      await trial.prepare?.(copy);
      await putStoreBack(last.backup, copy);
    };
    refuseIf(
      await newProblems({ ...trial, prepare }, now, last.name),
      candidate,
      'failed its trial',
    );
    // The later version can run the earlier data, so a kill between these two steps does no harm.
    await putStoreBack(last.backup, dataFolder, keptAs);
  }
  await candidate.switchTo();
  await rm(recordOf(dataFolder));
  const data = needsBackup
    ? `Recipes and accounts are as they were before the update; the later ones are in ${keptAs}.`
    : 'The data are unchanged.';
  return `Rolled back ${change}. ${data}`;
}
