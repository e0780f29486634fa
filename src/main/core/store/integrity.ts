import { statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { isDiskFault, openAlone } from './faults.ts';

/** Why a database file cannot be trusted, if it cannot. Other faults, such as no access, throw. */
export function findDamage(file: string): string | undefined {
  const size = statSync(file, { throwIfNoEntry: false })?.size;
  if (size === undefined) return 'the file is missing';
  if (size === 0) return 'the file is empty';
  try {
    return damageIn(new Database(file, { readonly: true }));
  } catch (error) {
    if (!isDiskFault(error)) throw error;
    return damageIn(openAlone(file));
  }
}

/** Closes it. */
function damageIn(database: Database.Database): string | undefined {
  try {
    const verdict = String(database.pragma('integrity_check(1)', { simple: true }));
    return verdict === 'ok' ? undefined : verdict.replaceAll('\n', ' ');
  } catch (error) {
    const damaged =
      error instanceof Database.SqliteError && /^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(error.code);
    if (damaged) return error.message;
    throw error;
  } finally {
    database.close();
  }
}
