import type Database from 'better-sqlite3';
import { type Phrase, type PhraseValues, phrase } from '../../../shared/phrase.ts';
import { keyOf } from '../records.ts';
import { column, sql } from './database.ts';

/* What many results have in common is stored once, as a term. */

/** A phrase without its numbers. Its sentence is the pieces, with those numbers between them. */
interface Wording {
  key: string;
  values: PhraseValues;
  numbers: string[];
  pieces: string[];
}

export type PackedPhrase = [wording: number, ...numbers: number[]];

/** A term's row is written anew only once in this many results. */
const USE_STEP = 10_000;
const MOST_REMEMBERED = 5000;

/** Stands for all faults whose terms damage has taken. */
export const LOST_FAULT_ID = 0;
export const LOST = phrase(
  'results.reason-lost',
  'The reason was lost when the results were damaged',
);

const shown = (value: number, { decimals }: PhraseValues): string =>
  typeof decimals === 'number' ? value.toFixed(decimals) : String(value);

function takeNumbersOut({ key, values, text }: Phrase): { wording: Wording; numbers: number[] } {
  const wording: Wording = { key, values: { ...values }, numbers: [], pieces: [] };
  const numbers: number[] = [];
  let rest = text;
  for (const [name, value] of Object.entries(values).reverse()) {
    if (typeof value !== 'number' || !Number.isFinite(value) || name === 'decimals') continue;
    const digits = shown(value, values);
    const at = rest.lastIndexOf(digits);
    if (at < 0) continue;
    delete wording.values[name];
    wording.numbers.unshift(name);
    wording.pieces.unshift(rest.slice(at + digits.length));
    numbers.unshift(value);
    rest = rest.slice(0, at);
  }
  wording.pieces.unshift(rest);
  return { wording, numbers };
}

/** The same for two phrases with one key and equal values, however they are worded. */
function identityOf({ key, values }: Phrase): unknown {
  const entries = Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));
  return [
    key,
    entries.map(([name, value]) => [name, typeof value === 'object' ? identityOf(value) : value]),
  ];
}

/** Stores the terms of the result with this id. */
export class TermWriter {
  readonly #database: Database.Database;
  readonly #usedUpTo: number;

  constructor(database: Database.Database, resultId: number) {
    this.#database = database;
    this.#usedUpTo = Math.ceil(resultId / USE_STEP) * USE_STEP;
  }

  add(term: unknown, identity: unknown = term): number {
    const json = JSON.stringify(term);
    const id = keyOf(identity === term ? json : JSON.stringify(identity));
    sql(
      this.#database,
      `INSERT INTO terms VALUES (?, ?, ?) ON CONFLICT DO UPDATE
       SET json = excluded.json, used_up_to = excluded.used_up_to WHERE excluded.used_up_to > used_up_to`,
    ).run(id, json, this.#usedUpTo);
    return id;
  }

  fault(fault: Phrase): number {
    return this.add(fault, identityOf(fault));
  }

  pack(reason: Phrase): PackedPhrase {
    const { wording, numbers } = takeNumbersOut(reason);
    return [this.add(wording), ...numbers];
  }
}

export class TermReader {
  readonly #database: Database.Database;
  readonly #remembered = new Map<number, unknown>();

  constructor(database: Database.Database) {
    this.#database = database;
  }

  /** Undefined if damage has taken it. */
  get<Term>(id: number): Term | undefined {
    if (this.#remembered.size > MOST_REMEMBERED) this.#remembered.clear();
    if (!this.#remembered.has(id)) {
      const [json] = column<string>(this.#database, 'SELECT json FROM terms WHERE id = ?', id);
      this.#remembered.set(id, json && JSON.parse(json));
    }
    return this.#remembered.get(id) as Term | undefined;
  }

  fault(id: number): Phrase {
    return this.get<Phrase>(id) ?? LOST;
  }

  unpack([id, ...numbers]: PackedPhrase): Phrase {
    const wording = this.get<Wording>(id);
    if (!wording) return LOST;
    const values = { ...wording.values };
    let text = wording.pieces[0] ?? '';
    for (const [at, name] of wording.numbers.entries()) {
      const value = numbers[at] ?? 0;
      values[name] = value;
      text += shown(value, values) + wording.pieces[at + 1];
    }
    return { key: wording.key, values, text };
  }
}
