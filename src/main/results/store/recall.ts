import { statSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { openDamaged, readableRows } from '../../core/store/salvage.ts';
import { databaseFileOf } from '../files.ts';
import { imageIdsIn, unsalvaged } from './rescue.ts';

/** The table `state` by name. */
export type State = Partial<Record<string, string>>;

/** No row of a result is smaller. */
const LEAST_ROW_BYTES = 50;

function stateIn(database: Database.Database): State {
  const rows = [...readableRows(database, 'state')].flat();
  return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
}

function stateOfFile(file: string): State {
  let database: Database.Database | undefined;
  try {
    database = openDamaged(file);
    return database ? stateIn(database) : {};
  } catch {
    // Whatever keeps it from being read has its alarm already.
    return {};
  } finally {
    database?.close();
  }
}

const filesOf = (folder: string): string[] => [folder, ...unsalvaged(folder)].map(databaseFileOf);

/** What was last stored, also on a full disk, where nothing is `opened`, and after damage. */
export function recallState(folder: string, opened: Database.Database | undefined): State {
  for (const [at, file] of filesOf(folder).entries()) {
    const state = at === 0 && opened ? stateIn(opened) : stateOfFile(file);
    if (Object.keys(state).length > 0) return state;
  }
  return {};
}

/** For when nothing says which id was the last. It errs on the high side, and is 0 for a new store. */
export function guessLastId(folder: string, opened: Database.Database | undefined): number {
  const unread = filesOf(folder).slice(opened ? 1 : 0);
  const sizes = unread
    .flatMap((file) => [file, `${file}-wal`])
    .map((file) => statSync(file, { throwIfNoEntry: false })?.size ?? 0);
  const lastImage = Math.max(0, ...[...imageIdsIn(folder)].map((ids) => Math.max(0, ...ids)));
  return lastImage + Math.ceil(sizes.reduce((sum, size) => sum + size, 0) / LEAST_ROW_BYTES);
}
