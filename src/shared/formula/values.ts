import { type Phrase, phrase } from '../phrase.ts';

export type Value = number | string | boolean;

/**
 * A value, or the reason why there is none. A reason is handed on like a value, so that one in the
 * branch of an `if` that is not taken does no harm.
 */
export type Result = Value | Phrase;

export type Kind = 'number' | 'string' | 'boolean';

export const isFault = (result: Result): result is Phrase => typeof result === 'object';

const LONGEST_TEXT = 10_000;

const KINDS: Record<Kind, Phrase> = {
  number: phrase('formula.number', 'a number'),
  string: phrase('formula.text', 'a text'),
  boolean: phrase('formula.truth', 'true or false'),
};

export const kindOf = (value: Value): Kind => typeof value as Kind;

/** Why `name` cannot work on this result, if it cannot. Without a kind, any value will do. */
export function faultIn(result: Result, name: string, kind?: Kind): Phrase | undefined {
  if (isFault(result)) return result;
  if (kind === undefined || kind === kindOf(result)) return undefined;
  return phrase('formula.wrong-kind', '“{name}” needs {wanted}, but got {given}', {
    name,
    wanted: KINDS[kind],
    given: KINDS[kindOf(result)],
  });
}

/** What `name` gave, unless that is no finite number or too long a text. */
export function checked(result: Result, name: string): Result {
  if (typeof result === 'number' && !Number.isFinite(result))
    return phrase('formula.no-number', '“{name}” gives no finite number', { name });
  if (typeof result === 'string' && result.length > LONGEST_TEXT)
    return phrase('formula.long-text', '“{name}” gives a text of over {limit} characters', {
      name,
      limit: LONGEST_TEXT,
    });
  return result;
}
