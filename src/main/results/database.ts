import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { StationError } from '../../shared/errors.ts';

/** Add a step; never change a released one. */
const MIGRATIONS = [
  `-- What a row's readings mean: its tools with their measurements, units and limits.
   CREATE TABLE layouts (id INTEGER PRIMARY KEY, tools TEXT NOT NULL UNIQUE) STRICT;

   -- time is in milliseconds since 1970. readings has [reason, text, values] for each tool.
   CREATE TABLE results (
     id INTEGER PRIMARY KEY,
     time INTEGER NOT NULL,
     recipe TEXT NOT NULL,
     revision INTEGER NOT NULL,
     draft INTEGER NOT NULL,
     device TEXT NOT NULL,
     inspection TEXT NOT NULL,
     pass INTEGER NOT NULL,
     cause TEXT,
     reason TEXT,
     fault TEXT,
     code TEXT,
     cycle_ms REAL NOT NULL,
     part_id INTEGER,
     layout INTEGER NOT NULL,
     readings TEXT NOT NULL
   ) STRICT;
   CREATE INDEX results_by_time ON results (time);
   CREATE INDEX results_by_recipe ON results (recipe, time);
   CREATE INDEX rejects_by_time ON results (time, recipe, fault) WHERE pass = 0;

   -- A row is written after its file, so none names an image that is not there.
   CREATE TABLE images (id INTEGER PRIMARY KEY, bytes INTEGER NOT NULL, shapes TEXT NOT NULL, thumbnail BLOB NOT NULL) STRICT;
   CREATE INDEX image_sizes ON images (bytes);

   CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,
];

function prepared(file: string): Database.Database {
  const database = new Database(file);
  try {
    // Without it the file would keep its size after a clear-out.
    database.pragma('auto_vacuum = INCREMENTAL');
    database.pragma('journal_mode = WAL');
    database.pragma('synchronous = FULL');
    database.pragma('journal_size_limit = 16000000');
    const version = Number(database.pragma('user_version', { simple: true }));
    if (version > MIGRATIONS.length)
      throw new StationError('conflict', 'A newer Sightline wrote the results. Update Sightline.');
    database.transaction(() => {
      for (const step of MIGRATIONS.slice(version)) database.exec(step);
      if (version < MIGRATIONS.length) database.pragma(`user_version = ${MIGRATIONS.length}`);
    })();
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** A damaged one is set aside with its images, and `setAsideAs` says where. */
export function openResults(folder: string): { database: Database.Database; setAsideAs?: string } {
  const open = (): Database.Database => {
    mkdirSync(folder, { recursive: true });
    return prepared(join(folder, 'results.db'));
  };
  try {
    return { database: open() };
  } catch (error) {
    if (!/^SQLITE_(CORRUPT|NOTADB)/.test((error as { code?: string }).code ?? '')) throw error;
    const setAsideAs = `${folder}-damaged-${Date.now()}`;
    renameSync(folder, setAsideAs);
    return { database: open(), setAsideAs };
  }
}
