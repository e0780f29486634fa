import type Database from 'better-sqlite3';
import { phraseOfError } from '../../../shared/errors.ts';
import { decisiveOf } from '../../inspection/decide.ts';
import type { Entry, Flaw, PartRecord } from '../records.ts';
import { withoutPhrases } from '../sound-result.ts';
import { insertParts, writeBesideParts } from './insert.ts';

/** Whether the data is at fault, so that trying again is of no use. */
function isRefusal(error: unknown): boolean {
  if (error instanceof TypeError || error instanceof RangeError) return true;
  return /^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/.test(String((error as { code?: unknown }).code));
}

/** Within a transaction. A part that is refused is stored with plain sentences for its phrases. */
function insertSingly(database: Database.Database, part: PartRecord): Flaw[] {
  try {
    database.transaction(insertParts)(database, [part]);
    return [];
  } catch (error) {
    if (!isRefusal(error)) throw error;
    insertParts(database, [{ ...part, results: part.results.map(withoutPhrases) }]);
    return [{ id: decisiveOf(part.results).id, cause: phraseOfError(error) }];
  }
}

/** One transaction, in which no part keeps the others from being stored. */
export function writeDespiteRefusals(database: Database.Database, entry: Entry): Flaw[] {
  const write = database.transaction((insert: () => Flaw[]): Flaw[] => {
    const flaws = insert();
    writeBesideParts(database, entry);
    return flaws;
  }).immediate;
  try {
    return write(() => {
      insertParts(database, entry.parts);
      return [];
    });
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return write(() => entry.parts.flatMap((part) => insertSingly(database, part)));
  }
}
