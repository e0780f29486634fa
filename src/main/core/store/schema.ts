import type Database from 'better-sqlite3';
import { StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { token } from '../services/token.ts';

/** The tables of one part of the station. Add a migration; never change a released one. */
export interface StoreSchema {
  owner: string;
  /** SQL. The schema's version is the number of these that have run. */
  migrations: readonly string[];
}

export const StoreSchema = token<StoreSchema>('StoreSchema');

/** Throws if one is newer than this station's. `what` names the store in that refusal. */
export function versionsIn(
  database: Database.Database,
  schemas: readonly StoreSchema[],
  what: string | Phrase,
): Map<string, number> {
  const rows = database.prepare('SELECT owner, version FROM schema_versions').raw().all();
  const versions = new Map(rows as [string, number][]);
  const newer = schemas.find(
    ({ owner, migrations }) => (versions.get(owner) ?? 0) > migrations.length,
  );
  if (!newer) return versions;
  throw new StationError(
    'conflict',
    phrase(
      'store.newer',
      'A newer Sightline wrote {what} ({owner} is at version {version}; this one reads up to {most}). Update Sightline. Nothing was changed.',
      {
        what,
        owner: newer.owner,
        version: versions.get(newer.owner) ?? 0,
        most: newer.migrations.length,
      },
    ),
  );
}

/** Brings all schemas up to date in one transaction, after a backup if there is data to lose. */
export async function migrate(
  database: Database.Database,
  schemas: readonly StoreSchema[],
  backUp: () => Promise<void>,
): Promise<void> {
  database.exec(
    'CREATE TABLE IF NOT EXISTS schema_versions (owner TEXT PRIMARY KEY, version INTEGER NOT NULL) STRICT',
  );
  const versions = versionsIn(database, schemas, phrase('store.this-folder', 'this data folder'));
  const versionOf = (owner: string): number => versions.get(owner) ?? 0;
  const behind = schemas.filter(({ owner, migrations }) => versionOf(owner) < migrations.length);
  if (behind.length === 0) return;
  if (versions.size > 0) await backUp();

  database.transaction(() => {
    for (const { owner, migrations } of behind) {
      for (const step of migrations.slice(versionOf(owner))) database.exec(step);
      database.prepare('REPLACE INTO schema_versions VALUES (?, ?)').run(owner, migrations.length);
    }
  })();
}
