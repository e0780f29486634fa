import { mkdirSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { serveJobs } from '../../core/workers/serve.ts';
import { databaseFileOf } from '../files.ts';
import type { OldSetups } from '../old-setups.ts';
import type { Entry, Flaw, RecipeKeys, RecipeRef } from '../records.ts';
import { reportingDamage } from './damage.ts';
import { openDatabase, sql } from './database.ts';
import type { Losses } from './losses.ts';
import { deleteSurplus, type Surplus } from './quota.ts';
import { guessLastId, recallState, type State } from './recall.ts';
import { writeDespiteRefusals } from './refusals.ts';
import { salvage, setAside, unsalvaged } from './rescue.ts';
import { hasOldResults, upgradeSome } from './upgrade.ts';

/* Every job is short, since a part may be waiting behind it. */

/** Each job names the folder, since a thread that has crashed comes back with nothing open. */
type In<More = unknown> = { folder: string } & More;

export interface Standing {
  recipes: RecipeRef[];
  /** The folder of a damaged database whose salvage has not ended. */
  damaged: string | undefined;
  hasOldResults: boolean;
}

let opened: Database.Database | undefined;
let setups: OldSetups = new Map();
let salvaging: Generator<void, Losses | undefined> | undefined;

function databaseIn(folder: string): Database.Database {
  if (!opened) {
    mkdirSync(folder, { recursive: true });
    opened = openDatabase(databaseFileOf(folder));
  }
  return opened;
}

function standingOf(folder: string): Standing {
  const database = databaseIn(folder);
  return {
    recipes: sql<RecipeRef>(database, 'SELECT key, id FROM recipes').all(),
    damaged: unsalvaged(folder)[0],
    hasOldResults: hasOldResults(database),
  };
}

function close(): void {
  salvaging?.return(undefined);
  opened?.close();
  salvaging = undefined;
  opened = undefined;
}

const jobs = {
  open: ({ folder }: In): Standing => standingOf(folder),

  recall: ({ folder }: In): State => recallState(folder, opened),

  guessLastId: ({ folder }: In): number => guessLastId(folder, opened),

  write: ({ folder, ...entry }: In<Entry>): Flaw[] =>
    writeDespiteRefusals(databaseIn(folder), entry),

  addImage({
    folder,
    ...image
  }: In<{ id: number; bytes: number; shapes: string; thumbnail: Uint8Array }>): void {
    const insert = 'REPLACE INTO images VALUES (@id, @bytes, @shapes, @thumbnail)';
    sql(databaseIn(folder), insert).run(image);
  },

  delete({ folder, ...surplus }: In<Surplus>): number[] {
    const database = databaseIn(folder);
    return database.transaction(deleteSurplus).immediate(database, surplus);
  },

  /** The last step brings the `losses`. */
  salvageSome({
    folder,
    damaged,
  }: In<{ damaged: string }>): Standing & { losses: Losses | undefined } {
    salvaging ??= salvage(databaseIn(folder), folder, damaged);
    const step = salvaging.next();
    if (step.done) salvaging = undefined;
    return { ...standingOf(folder), losses: step.done ? step.value : undefined };
  },

  /** `setups` comes with the first step alone, since it can be large. */
  upgradeSome({
    folder,
    keys,
    ...given
  }: In<{ keys: RecipeKeys; setups: OldSetups | undefined }>): Standing {
    const database = databaseIn(folder);
    setups = given.setups ?? setups;
    database.transaction(upgradeSome).immediate(database, keys, setups);
    return standingOf(folder);
  },

  setAside({ folder }: In): void {
    close();
    setAside(folder);
  },

  close: (_: In): void => close(),
};
export type WriterJobs = typeof jobs;

serveJobs(reportingDamage(jobs));
