import { existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type Database from 'better-sqlite3';
import {
  insertSalvaged,
  moveDatabase,
  openDamaged,
  readableRows,
} from '../../core/store/salvage.ts';
import { databaseFileOf, imageFileOf, imagesFolderOf } from '../files.ts';
import { sql } from './database.ts';
import { deriveParts } from './insert.ts';
import { type Copied, type Losses, lossesOf } from './losses.ts';

/** An empty file beside a damaged database, until its salvage has ended. A full disk takes it too. */
const MARK = 'unsalvaged';
/** `parts` is not among them, since it follows from `findings`. */
const TABLES = ['terms', 'recipes', 'batches', 'layouts', 'results', 'findings', 'texts', 'images'];
const ROWS_AT_ONCE = 100;

const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

/** Moves the closed database into a folder beside that of the results. The images stay. */
export function setAside(folder: string): void {
  let stamp = Date.now();
  while (existsSync(`${folder}-damaged-${stamp}`)) stamp++;
  const target = `${folder}-damaged-${stamp}`;
  mkdirSync(target);
  writeFileSync(join(target, MARK), '');
  moveDatabase(databaseFileOf(folder), target);
}

/** The folders that wait for their salvage, the newest first. */
export function unsalvaged(folder: string): string[] {
  return namesIn(dirname(folder))
    .filter((name) => name.startsWith(`${basename(folder)}-damaged-`))
    .map((name) => join(dirname(folder), name))
    .filter((damaged) => existsSync(join(damaged, MARK)))
    .sort()
    .reverse();
}

/** The ids of the image files, a folder at a time. */
export function* imageIdsIn(folder: string): Generator<number[]> {
  const images = imagesFolderOf(folder);
  for (const name of namesIn(images).filter((entry) => /^\d+$/.test(entry))) {
    const files = namesIn(join(images, name)).filter((file) => /^\d+\.png$/.test(file));
    yield files.map((file) => Number.parseInt(file, 10));
  }
}

/** An image whose row was lost is still shown and counted by the quota, but has no overlay. */
function adoptImages(database: Database.Database, folder: string, ids: number[]): void {
  const adopt = sql(database, "INSERT OR IGNORE INTO images VALUES (?, ?, '[]', x'')");
  for (const id of ids) {
    const size = statSync(imageFileOf(folder, id), { throwIfNoEntry: false })?.size;
    if (size) adopt.run(id, size);
  }
}

function* copy(
  damaged: Database.Database,
  database: Database.Database,
  table: string,
): Generator<void, Copied> {
  const copied: Copied = { table, rows: 0, hasGap: false };
  const noteGap = (): void => {
    copied.hasGap = true;
  };
  for (const rows of readableRows(damaged, table, ROWS_AT_ONCE, noteGap)) {
    database.transaction(() => {
      insertSalvaged(database, table, rows);
      const ids = rows.map(({ id }) => id);
      if (table === 'findings') deriveParts(database, ids);
    })();
    copied.rows += rows.length;
    yield;
  }
  return copied;
}

/** Copies what is readable, a few rows at each step. It does no harm to begin again. */
export function* salvage(
  database: Database.Database,
  folder: string,
  damagedFolder: string,
): Generator<void, Losses> {
  const damaged = openDamaged(databaseFileOf(damagedFolder));
  let losses: Losses = { saved: 0, lost: null, lacksDetails: false };
  try {
    if (damaged) {
      const tables: Copied[] = [];
      for (const table of TABLES) tables.push(yield* copy(damaged, database, table));
      losses = lossesOf(damaged, tables);
    }
  } finally {
    damaged?.close();
  }
  for (const ids of imageIdsIn(folder)) {
    database.transaction(adoptImages)(database, folder, ids);
    yield;
  }
  // The mark goes only once the copies would outlast a power cut.
  database.pragma('wal_checkpoint(FULL)');
  rmSync(join(damagedFolder, MARK), { force: true });
  return losses;
}
