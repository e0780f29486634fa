import { type Phrase, phrase } from '../../../../sdk-worker.ts';
import type { Difference } from './differences.ts';

/** Rejects are counted by this, whichever character it was. */
export const MISMATCH = phrase('tool.print-mismatch', 'The print does not match');

/** Characters are numbered from 1 through all lines, and without the spaces. */
function wordsFor(difference: Difference, characters: string[], text: string): Phrase {
  const before = characters.slice(0, difference.at).filter((character) => character !== ' ');
  const place = { number: before.length + 1, text };
  if (difference.kind === 'missing')
    return phrase(
      'tool.print-missing',
      '"{expected}" is missing at character {number} of "{text}"',
      {
        ...place,
        expected: difference.expected,
      },
    );
  const { read } = difference;
  if (difference.kind === 'extra')
    return phrase(
      'tool.print-extra',
      '"{read}" at character {number} of "{text}" is not expected',
      {
        ...place,
        read,
      },
    );
  return phrase(
    'tool.print-wrong',
    'Character {number} of "{text}" is "{read}", not "{expected}"',
    {
      ...place,
      read,
      expected: difference.expected,
    },
  );
}

/** Names the first difference. Undefined if there is none. */
export function reasonFor(
  [first, ...others]: Difference[],
  characters: string[],
  text: string,
): Phrase | undefined {
  if (!first) return undefined;
  const reason = wordsFor(first, characters, text);
  if (others.length === 0) return reason;
  return phrase('tool.print-more', '{reason}, and more differs', { reason });
}
