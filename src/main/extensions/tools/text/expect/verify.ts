import { middleOf, type Phrase, type Point, type Shape } from '../../../../sdk-worker.ts';
import { type Difference, differencesOf } from './differences.ts';
import { type Circumstances, expectedOf } from './expected.ts';
import { MISMATCH, reasonFor } from './reasons.ts';

/** A character as it was read, with its box clockwise from the top left. */
interface Printed {
  text: string;
  corners: Point[];
}

/** What the comparison of a reading with the expected text has shown. */
export interface Verification {
  /** Of several texts that would pass, the nearest to the reading. */
  expected?: string;
  /** Why there was nothing to compare with. */
  lack?: Phrase;
  mismatch?: { failure: Phrase; fault: Phrase };
  /** The characters that are wrong or extra. */
  refused: Set<Printed>;
  /** A cross wherever something is missing, labelled with that. */
  gaps: Shape[];
}

/** Where spaces count, a line's end and any run of spaces are one space, as print does not tell how many. */
function charactersIn(text: string, spacesCount: boolean): string[] {
  return [...text.trim().replace(/\s+/g, spacesCount ? ' ' : '')];
}

/** The same for a reading, whose lines have single spaces between their words. */
function comparedOf(reading: Printed[][], spacesCount: boolean): Printed[] {
  if (!spacesCount) return reading.flat().filter(({ text }) => text !== ' ');
  const lineEnd = (line: Printed[]): Printed => ({
    ...(line.at(-1) as Printed),
    text: ' ',
  });
  return reading.flatMap((line) => [...line, lineEnd(line)]).slice(0, -1);
}

/** Downwards: the right side of the character before the place, or the left side of the first. */
function sideBefore(at: number, characters: Printed[]): { from: Point; to: Point } | undefined {
  const [topLeft, topRight, bottomRight, bottomLeft] =
    characters[Math.max(0, at - 1)]?.corners ?? [];
  const [from, to] = at === 0 ? [topLeft, bottomLeft] : [topRight, bottomRight];
  return from && to && { from, to };
}

/** A space has no box of its own, so an extra one gets a cross too. */
function gapsOf(differences: Difference[], characters: Printed[]): Shape[] {
  const gaps = differences.filter((one) => one.kind === 'missing' || one.read === ' ');
  return [...Map.groupBy(gaps, ({ at }) => at)].flatMap(([at, together]): Shape[] => {
    const side = sideBefore(at, characters);
    if (!side) return [];
    const { x, y } = middleOf({ kind: 'line', ...side });
    const label = together.map((one) => (one.kind === 'extra' ? '' : one.expected)).join('');
    return [{ kind: 'cross', x, y, label, labelBeyond: side.to, failed: true }];
  });
}

/** Compares a finished reading, so that what is expected cannot steer it. */
export function verify(reading: Printed[][], circumstances: Circumstances): Verification {
  const wanted = expectedOf(circumstances);
  if (!wanted || 'lack' in wanted) return { ...wanted, refused: new Set(), gaps: [] };

  const { spaces_count: spacesCount } = circumstances.params;
  const compared = comparedOf(reading, spacesCount);
  const read = compared.map(({ text }) => text);
  const { expected, differences } = wanted.texts
    .map((text) => ({
      expected: text,
      differences: differencesOf(read, charactersIn(text, spacesCount)),
    }))
    .reduce((best, other) => (other.differences.length < best.differences.length ? other : best));

  const onOneLine = comparedOf(reading, true).map(({ text }) => text);
  const failure = reasonFor(differences, read, onOneLine.join(''));
  const refused = differences.flatMap(({ kind, at }) =>
    kind === 'missing' ? [] : (compared[at] ?? []),
  );
  return {
    expected,
    ...(failure && { mismatch: { failure, fault: MISMATCH } }),
    refused: new Set(refused),
    gaps: gapsOf(differences, compared),
  };
}
