import Database from 'better-sqlite3';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';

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

  `-- This step is quick at any size: upgrade.ts empties results and layouts into these tables later.

   -- Layouts and phrases as JSON, by a hash. No result with an id above used_up_to needs the term.
   CREATE TABLE terms (id INTEGER PRIMARY KEY, json TEXT NOT NULL, used_up_to INTEGER NOT NULL) STRICT;

   -- key never changes. id is the one that the recipe had at its last part.
   CREATE TABLE recipes (key INTEGER PRIMARY KEY, id TEXT NOT NULL) STRICT;

   CREATE TABLE batches (id INTEGER PRIMARY KEY, name TEXT, since INTEGER NOT NULL, until INTEGER) STRICT;

   -- One inspection's result. It has all facts of its part, so that salvage needs this table alone.
   CREATE TABLE findings (
     id INTEGER PRIMARY KEY,
     part INTEGER NOT NULL,
     began INTEGER NOT NULL,
     time INTEGER NOT NULL,
     batch INTEGER NOT NULL,
     recipe INTEGER NOT NULL,
     revision INTEGER NOT NULL,
     draft INTEGER NOT NULL,
     device TEXT NOT NULL,
     inspection TEXT NOT NULL,
     pass INTEGER NOT NULL,
     cause TEXT,
     reason TEXT,
     fault INTEGER,
     code TEXT,
     cycle_ms REAL NOT NULL,
     plc_id INTEGER,
     layout INTEGER NOT NULL,
     readings TEXT NOT NULL
   ) STRICT;
   CREATE INDEX findings_by_part ON findings (part);

   -- A part has the id, time, verdict and fault of its decisive finding. began is its trigger's time.
   CREATE TABLE parts (
     id INTEGER PRIMARY KEY,
     began INTEGER NOT NULL,
     time INTEGER NOT NULL,
     batch INTEGER NOT NULL,
     recipe INTEGER NOT NULL,
     pass INTEGER NOT NULL,
     fault INTEGER
   ) STRICT;
   CREATE INDEX parts_by_time ON parts (time);
   CREATE INDEX parts_by_batch ON parts (batch);
   CREATE INDEX parts_by_recipe ON parts (recipe);
   CREATE INDEX rejects_by_recipe ON parts (recipe) WHERE pass = 0;`,

  `-- By the id of a finding: the text that came with its trigger, and all but its code to search in.
   CREATE TABLE texts (id INTEGER PRIMARY KEY, part INTEGER NOT NULL, sent TEXT, searched TEXT NOT NULL) STRICT;`,
];

/** The log is normally emptied by the reader's thread, long before it has this many pages. */
const MOST_LOG_PAGES = 16_000;

/** Opens the results for writing, and brings their tables up to date. */
export function openDatabase(file: string): Database.Database {
  const database = new Database(file);
  try {
    const version = Number(database.pragma('user_version', { simple: true }));
    if (version > MIGRATIONS.length)
      throw new StationError(
        'conflict',
        phrase('results.newer', 'A newer Sightline wrote the results. Update Sightline.'),
      );
    // Without it the file would keep its size after a clear-out.
    if (version === 0) database.pragma('auto_vacuum = INCREMENTAL');
    database.pragma('journal_mode = WAL');
    // A commit outlasts the process at once, and a power cut once log-sync.ts has synced it.
    database.pragma('synchronous = NORMAL');
    database.pragma(`wal_autocheckpoint = ${MOST_LOG_PAGES}`);
    database.pragma('journal_size_limit = 16000000');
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

const statements = new WeakMap<Database.Database, Map<string, Database.Statement>>();

/** Prepared once. Values go in as parameters, never into the text. */
export function sql<Row = unknown>(
  database: Database.Database,
  text: string,
): Database.Statement<unknown[], Row> {
  const known = statements.get(database) ?? new Map<string, Database.Statement>();
  const statement = known.get(text) ?? database.prepare(text);
  statements.set(database, known.set(text, statement));
  return statement as Database.Statement<unknown[], Row>;
}

/** The first column of a query. */
export function column<Value = number>(
  database: Database.Database,
  text: string,
  ...values: unknown[]
): Value[] {
  return sql<Value>(database, text)
    .pluck()
    .all(...values);
}

/** Follows `IN`, and takes a list as JSON. */
export const LIST = '(SELECT value FROM json_each(?))';
