/** One of each row, or one that has no partner. */
export type Pair<A, B> = [A | undefined, B | undefined];

/** Pairs two rows off in their order, at the least total cost. `costOf` also prices having no partner. */
export function aligned<A, B>(
  first: A[],
  second: B[],
  costOf: (...pair: Pair<A, B>) => number,
): Pair<A, B>[] {
  interface Way {
    cost: number;
    pair?: Pair<A, B>;
    before?: Way;
  }
  const onFrom = (before: Way | undefined, ...pair: Pair<A, B>): Way =>
    before ? { cost: before.cost + costOf(...pair), pair, before } : { cost: Infinity };

  let above: Way[] = [];
  for (let i = 0; i <= first.length; i++) {
    const row: Way[] = i === 0 ? [{ cost: 0 }] : [];
    for (let j = row.length; j <= second.length; j++) {
      const ways = [
        onFrom(above[j - 1], first[i - 1], second[j - 1]),
        onFrom(above[j], first[i - 1], undefined),
        onFrom(row[j - 1], undefined, second[j - 1]),
      ];
      row.push(ways.reduce((best, way) => (way.cost < best.cost ? way : best)));
    }
    above = row;
  }
  const pairs: Pair<A, B>[] = [];
  for (let way = above.at(-1); way?.pair; way = way.before) pairs.unshift(way.pair);
  return pairs;
}
