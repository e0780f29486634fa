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
  ],
};
