import { existsSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { StationError } from '../../shared/errors.ts';
import type { Json } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { BackupRows, RestoreCheck, RestoreFindings } from '../core/restore-check.ts';
import type { Secrets } from '../core/secrets.ts';

export type Stored = Required<RestoreFindings>;

/** What the station's parts find in a backup's store, which must be sound. */
export function lookInto(file: string, checks: RestoreCheck[]): Stored {
  const database = new Database(file, { readonly: true });
  try {
    const tables = database.prepare('SELECT name FROM sqlite_schema').pluck().all();
    const rows: BackupRows = <Row>(table: string, columns: string) =>
      tables.includes(table)
        ? database.prepare<[], Row>(`SELECT ${columns} FROM ${table}`).iterate()
        : [];
    const found = checks.map((check) => check(rows));
    return {
      files: found.flatMap(({ files = [] }) => files),
      knownImages: found.flatMap(({ knownImages = [] }) => knownImages),
      params: found.flatMap(({ params = [] }) => params),
      accounts: found.flatMap(({ accounts = [] }) => accounts),
    };
  } finally {
    database.close();
  }
}

const countLacking = (paths: string[], dataFolder: string): number =>
  paths.filter((path) => !existsSync(join(dataFolder, path))).length;

export function lackingImages({ knownImages }: Stored, dataFolder: string): Phrase[] {
  const count = countLacking(knownImages, dataFolder);
  if (count === 0) return [];
  return [
    phrase(
      'restore.images-deleted',
      'The backup is restored without {count} of its known images, which this station no longer has.',
      { count },
    ),
  ];
}

/**
 * A copy of the store alone is whole only beside the files that it names. Where it is the station's
 * own, a known image that is lacking has been deleted since, which must not cost the recipes.
 */
export function expectFiles(
  { files, knownImages }: Stored,
  dataFolder: string,
  { name, isOwn }: { name: string; isOwn: boolean },
): void {
  const count = countLacking(isOwn ? files : [...files, ...knownImages], dataFolder);
  if (count === 0) return;
  throw new StationError(
    'conflict',
    phrase(
      'restore.not-whole',
      '{name} holds recipes and accounts only, and this station lacks {count} of the taught patterns, known images and other files that belong to them. Restore a backup of the whole station, whose name ends in .slbackup. Nothing was changed.',
      { name, count },
    ),
  );
}

function secretsIn(value: Json, secrets: Secrets): Json[] {
  if (secrets.isSecret(value)) return [value];
  if (typeof value !== 'object' || value === null) return [];
  return Object.values(value).flatMap((inner) => secretsIn(inner, secrets));
}

/** One sentence for each device that has a password which these secrets do not open. */
export async function lockedDevices({ params }: Stored, secrets: Secrets): Promise<Phrase[]> {
  const opens = new Map<string, boolean>();
  const locked = new Map<string, Phrase>();
  for (const { recipe, device, value } of params) {
    for (const secret of secretsIn(value, secrets)) {
      const text = JSON.stringify(secret);
      if (!opens.has(text))
        opens.set(text, (await secrets.open(secret, device).catch(() => null)) !== null);
      if (opens.get(text)) continue;
      const words = phrase(
        'restore.device-locked',
        '{device} in the recipe {recipe} will not start, since its password cannot be decrypted here. Enter it anew on the Tune screen.',
        { device, recipe },
      );
      locked.set(words.text, words);
    }
  }
  return [...locked.values()];
}
