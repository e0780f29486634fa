import type { StoreSchema } from '../core/store/schema.ts';

export const accessSchema: StoreSchema = {
  owner: 'access',
  migrations: [
    `-- A key is the name in one case and one Unicode spelling.
     CREATE TABLE accounts (
       key TEXT PRIMARY KEY,
       name TEXT NOT NULL,
       role TEXT NOT NULL,
       created TEXT NOT NULL,
       password_hash TEXT NOT NULL
     ) STRICT;

     CREATE TABLE api_tokens (
       key TEXT PRIMARY KEY,
       name TEXT NOT NULL,
       role TEXT NOT NULL,
       created TEXT NOT NULL,
       created_by TEXT,
       hash TEXT NOT NULL UNIQUE
     ) STRICT;

     -- words is the entry's text in lower case, since SQLite folds the case of ASCII only.
     CREATE TABLE audit (
       id INTEGER PRIMARY KEY AUTOINCREMENT,
       time TEXT NOT NULL,
       user TEXT,
       role TEXT,
       via TEXT NOT NULL,
       address TEXT,
       action TEXT NOT NULL,
       target TEXT NOT NULL,
       changes TEXT NOT NULL,
       outcome TEXT NOT NULL,
       message TEXT NOT NULL,
       words TEXT NOT NULL
     ) STRICT;
     CREATE TRIGGER audit_never_changes BEFORE UPDATE ON audit
       BEGIN SELECT RAISE(ABORT, 'An audit entry cannot be changed'); END;
     CREATE TRIGGER audit_stays BEFORE DELETE ON audit
       BEGIN SELECT RAISE(ABORT, 'An audit entry cannot be deleted'); END;`,
    'ALTER TABLE audit ADD COLUMN phrase TEXT;',
  ],
};
