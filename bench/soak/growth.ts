import { median } from '../measure.ts';
import type { Usage } from '../processes.ts';

const MOST_GROWTH = 0.05;
/** Of the run: the warm-up, and each of the two stretches that are compared. */
const QUARTER = 0.25;
const LABELS = { station: 'Station and helpers', all: 'With the browser' };

export interface Sample {
  /** From 0 to 1. */
  at: number;
  /** The station and its helpers. */
  processes: number;
  station: Usage;
  all: Usage;
}

/** Prints how the last quarter of the run differs from the second, and returns what grew too much. */
export function judgeGrowth(samples: Sample[]): string[] {
  const stretches = [QUARTER, 1 - QUARTER].map((from) =>
    samples.filter(({ at }) => at >= from && at < from + QUARTER),
  );
  // A killed helper returns only with its next job, so compare moments that have equally many.
  const usual = median(stretches[0].map(({ processes }) => processes));
  const alike = stretches.map((all) => all.filter(({ processes }) => processes === usual));
  if (alike[1].length < stretches[1].length / 10)
    return [`The station no longer has its usual ${usual} processes.`];
  console.log(`${alike[0].length} and ${alike[1].length} samples with ${usual} processes:`);

  const problems = [];
  for (const who of ['station', 'all'] as const) {
    for (const figure of ['megabytes', 'handles', 'threads'] as const) {
      const [early, late] = alike.map((all) => median(all.map((one) => one[who][figure])));
      const [what, growth] = [`${LABELS[who]}, ${figure}`, late / early - 1];
      const percent = (100 * growth).toFixed(1);
      console.log(`${what}: ${early.toFixed(0)} to ${late.toFixed(0)} (${percent} %)`);
      if (growth > MOST_GROWTH) problems.push(`${what} grew by more than ${100 * MOST_GROWTH} %.`);
    }
  }
  return problems;
}
