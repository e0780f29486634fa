/** The fewest keys whose moving explains the new order of those that are in both lists. */
export function movedKeys(before: string[], after: string[]): string[] {
  const kept = after.filter((key) => before.includes(key));
  const ranks = kept.map((key) => before.indexOf(key));
  // For each key, the longest run that ends with it and has stayed in order.
  const runs: string[][] = [];
  for (const [at, key] of kept.entries()) {
    const earlier = runs.filter((_, other) => Number(ranks[other]) < Number(ranks[at]));
    runs.push([...longest(earlier), key]);
  }
  const stayed = longest(runs);
  return kept.filter((key) => !stayed.includes(key));
}

function longest(runs: string[][]): string[] {
  return runs.reduce((best, run) => (run.length >= best.length ? run : best), []);
}
