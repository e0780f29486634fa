import type Database from 'better-sqlite3';
import { textsOf } from '../../../shared/part-texts.ts';
import type { NumberedResult } from '../records.ts';
import { sql } from './database.ts';

/* The table `texts`. It has a row only for a finding with more than its code, so a search reads little. */

/** A search passes over spaces, since a reading of print may have more or fewer. */
export const withoutSpaces = (text: string): string => text.replaceAll(' ', '');

/** Selects the `id` or the `part` of the findings that have a text. It takes that text as `@text`. */
export const findingsWithText = (field: 'id' | 'part'): string =>
  `SELECT ${field} FROM findings WHERE instr(replace(code, ' ', ''), @text)
   UNION ALL SELECT ${field} FROM texts WHERE instr(searched, @text)`;

export function insertTexts(database: Database.Database, part: number, own: NumberedResult): void {
  const { id, code, sentText = null, tools } = own;
  const read = textsOf(tools).flatMap(({ text }) => (text === code ? [] : text));
  const all = sentText === null ? read : [...read, sentText];
  if (all.length === 0) return;
  const insert = sql(database, 'INSERT OR IGNORE INTO texts VALUES (?, ?, ?, ?)');
  insert.run(id, part, sentText, withoutSpaces(all.join('\n')));
}
