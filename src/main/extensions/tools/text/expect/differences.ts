import { distance } from 'fastest-levenshtein';

/** `at` counts the characters that were read, from 0. A missing one belongs before that place. */
export type Difference =
  | { kind: 'wrong'; at: number; read: string; expected: string }
  | { kind: 'extra'; at: number; read: string }
  | { kind: 'missing'; at: number; expected: string };

/** More say nothing new, and each costs three comparisons of the whole rest. */
const MOST_DIFFERENCES = 40;

/** The fewest changes that turn the reading into the expected text, in their order. None if the two are equal. */
export function differencesOf(read: string[], expected: string[]): Difference[] {
  const differences: Difference[] = [];
  let [at, next] = [0, 0];
  const changesAfter = (readCount: number, expectedCount: number): number =>
    distance(read.slice(at + readCount).join(''), expected.slice(next + expectedCount).join(''));

  while (differences.length < MOST_DIFFERENCES) {
    while (at < read.length && read[at] === expected[next]) [at, next] = [at + 1, next + 1];
    const [is, should] = [read[at], expected[next]];
    if (is === undefined && should === undefined) break;
    const ifExtra = is === undefined ? Infinity : changesAfter(1, 0);
    const ifMissing = should === undefined ? Infinity : changesAfter(0, 1);
    if (is && should && changesAfter(1, 1) <= Math.min(ifExtra, ifMissing)) {
      differences.push({ kind: 'wrong', at, read: is, expected: should });
      [at, next] = [at + 1, next + 1];
    } else if (should && ifMissing <= ifExtra) {
      differences.push({ kind: 'missing', at, expected: should });
      next++;
    } else {
      differences.push({ kind: 'extra', at, read: is ?? '' });
      at++;
    }
  }
  return differences;
}
