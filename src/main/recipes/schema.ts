import type { StoreSchema } from '../core/store/schema.ts';

export const recipeSchema: StoreSchema = {
  owner: 'recipes',
  migrations: [
    `CREATE TABLE recipes (
       key INTEGER PRIMARY KEY AUTOINCREMENT,
       id TEXT NOT NULL UNIQUE,
       title TEXT NOT NULL,
       number INTEGER UNIQUE,
       tags TEXT NOT NULL,
       created TEXT NOT NULL,
       revision INTEGER NOT NULL,
       draft TEXT
     ) STRICT;

     CREATE TABLE revisions (
       recipe INTEGER NOT NULL,
       revision INTEGER NOT NULL,
       committed TEXT NOT NULL,
       author TEXT,
       note TEXT NOT NULL,
       title TEXT NOT NULL,
       tags TEXT NOT NULL,
       devices TEXT NOT NULL,
       PRIMARY KEY (recipe, revision)
     ) STRICT;
     CREATE TRIGGER revisions_never_change BEFORE UPDATE ON revisions
       BEGIN SELECT RAISE(ABORT, 'A revision cannot be changed'); END;
     CREATE TRIGGER revisions_stay BEFORE DELETE ON revisions
       BEGIN SELECT RAISE(ABORT, 'A revision cannot be deleted'); END;

     -- Keeps device ids unique across recipes, and finds the recipe of a device.
     CREATE TABLE device_owners (
       device TEXT PRIMARY KEY,
       recipe INTEGER NOT NULL REFERENCES recipes (key) ON DELETE CASCADE
     ) STRICT;
     CREATE INDEX device_owners_by_recipe ON device_owners (recipe);

     CREATE TABLE variables (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

     -- One row, written with the default recipes: a store without it is new.
     CREATE TABLE recipe_state (
       only INTEGER PRIMARY KEY CHECK (only = 1),
       active INTEGER REFERENCES recipes (key)
     ) STRICT;`,

    `CREATE TABLE set_aside_drafts (
       id INTEGER PRIMARY KEY AUTOINCREMENT,
       recipe INTEGER NOT NULL REFERENCES recipes (key) ON DELETE CASCADE,
       revision INTEGER NOT NULL,
       time TEXT NOT NULL,
       author TEXT,
       devices TEXT NOT NULL
     ) STRICT;
     CREATE INDEX set_aside_drafts_by_recipe ON set_aside_drafts (recipe);`,

    `ALTER TABLE recipes ADD COLUMN version INTEGER NOT NULL DEFAULT 0;

     -- set_aside is a JSON list of [revision, time, author, devices].
     CREATE TABLE deleted_recipes (
       key INTEGER PRIMARY KEY,
       id TEXT NOT NULL,
       number INTEGER,
       title TEXT NOT NULL,
       tags TEXT NOT NULL,
       created TEXT NOT NULL,
       revision INTEGER NOT NULL,
       draft TEXT,
       deleted TEXT NOT NULL,
       author TEXT,
       set_aside TEXT NOT NULL
     ) STRICT;

     CREATE TABLE imports (
       id INTEGER PRIMARY KEY AUTOINCREMENT,
       time TEXT NOT NULL,
       file TEXT NOT NULL,
       undo TEXT NOT NULL
     ) STRICT;

     -- One row. No two states of any recipes get the same version.
     CREATE TABLE last_version (version INTEGER NOT NULL) STRICT;
     INSERT INTO last_version VALUES (0);`,

    `-- Each number that a recipe has lost, with the last recipe that lost it.
     CREATE TABLE former_numbers (
       number INTEGER PRIMARY KEY,
       id TEXT NOT NULL,
       created TEXT NOT NULL,
       title TEXT NOT NULL
     ) STRICT;
     REPLACE INTO former_numbers SELECT number, id, created, title FROM deleted_recipes
       WHERE number IS NOT NULL ORDER BY deleted, key;`,

    'ALTER TABLE recipes ADD COLUMN held_back INTEGER NOT NULL DEFAULT 0;',
  ],
};
