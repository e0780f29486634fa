import { StationError } from '../errors.ts';
import { type Phrase, phrase } from '../phrase.ts';

const DEEPEST_BRACKETS = 32;

/** A text in quotes, a name in braces, a number, a word, or any other single character. */
const TOKEN =
  /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\{[^{}]*\}|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_][\p{L}\w]*|[^ \t\r\n]/gsu;
const WORD = /^[\p{L}_]/u;
const SIGN_OR_VALUE = /^(?:[-+*/%<>=!&|(),\d\p{L}_]|["'{.].)/su;

export const MISSING_VALUE = phrase('formula.missing-value', 'A value is missing');

/** `index` counts from 0. The error's phrase has it as `place`, which counts from 1. */
export function syntaxError(problem: Phrase, index: number): StationError {
  const values = { problem, place: index + 1 };
  return new StationError(
    'invalid_params',
    phrase('formula.at', 'At character {place}: {problem}', values),
  );
}

export const unexpected = (sign: string): Phrase =>
  phrase('formula.unexpected', '“{sign}” does not belong here', { sign: sign.slice(0, 40) });

export const unknownName = (name: string): Phrase =>
  phrase('formula.unknown-name', '“{name}” is neither a variable nor given by an earlier tool', {
    name,
  });

const unclosed = (sign: string): Phrase =>
  phrase('formula.unclosed', '“{sign}” is not closed', { sign });

/** The token that starts at an index, or else the next. Undefined at the end. */
export const tokenAt = (text: string, index: number): string | undefined =>
  text.slice(index).matchAll(TOKEN).next().value?.[0];

/** The formula with each name in braces put another way. A text in quotes stays as it is. */
export function withNames(text: string, renamed: (name: string, index: number) => string): string {
  return text.replace(TOKEN, (token, index: number) =>
    token.length > 1 && token.startsWith('{') ? `{${renamed(token.slice(1, -1), index)}}` : token,
  );
}

/**
 * Refuses the signs that only JavaScript has and the commas that the parser would skip. It also bounds
 * how deeply the parser recurses, and names an open bracket where it opens.
 */
export function checkTokens(text: string): void {
  const open: { index: number; isCall: boolean }[] = [];
  let previous = '';
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const refuse = (problem: Phrase): never => {
      throw syntaxError(problem, index);
    };
    if (['"', "'", '{'].includes(token)) refuse(unclosed(token));
    if (!SIGN_OR_VALUE.test(token)) refuse(unexpected(token));
    if (token === ',' && !open.at(-1)?.isCall)
      refuse(
        phrase(
          'formula.comma',
          'A comma parts the values of a function. Write decimals with a point',
        ),
      );
    if (token === ')' && (!open.pop() || previous === ',')) refuse(unexpected(token));
    if (token === '(') {
      if (/^[)"']/.test(previous)) refuse(unexpected(token));
      open.push({ index, isCall: WORD.test(previous) && !['and', 'or'].includes(previous) });
      if (open.length > DEEPEST_BRACKETS)
        refuse(
          phrase('formula.too-deep', 'Brackets are nested more than {limit} deep', {
            limit: DEEPEST_BRACKETS,
          }),
        );
    }
    if (token === ')' && previous === '(') refuse(MISSING_VALUE);
    previous = token;
  }
  const last = open.at(-1);
  if (last) throw syntaxError(unclosed('('), last.index);
}
