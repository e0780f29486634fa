/** One measured number, with the target that it should reach. */
export interface Figure {
  what: string;
  value: number;
  atLeast?: number;
  atMost?: number;
  /**
   * For a figure that misses its target: the level that it has reached. It is still shown as
   * missed, and the tests fail only if it gets worse than this.
   */
  heldAt?: number;
}

/** What each module of this folder exports. With `quick` it takes a few seconds at most. */
export type Measure = (options: { quick: boolean }) => Promise<Figure[]>;

/** `missed` is short of the target but no worse than `heldAt`. `failed` is worse than allowed. */
export type Standing = 'met' | 'missed' | 'failed' | 'no target';

export function standingOf({ value, atLeast, atMost, heldAt }: Figure): Standing {
  if (!Number.isFinite(value)) return 'failed';
  if (atLeast === undefined && atMost === undefined) return 'no target';
  if (atLeast !== undefined && value < atLeast)
    return heldAt !== undefined && value >= heldAt ? 'missed' : 'failed';
  if (atMost !== undefined && value > atMost)
    return heldAt !== undefined && value <= heldAt ? 'missed' : 'failed';
  return 'met';
}

function targetOf({ atLeast, atMost }: Figure): string {
  if (atLeast === atMost) return `exactly ${atLeast}`;
  const bounds: string[] = [];
  if (atLeast !== undefined) bounds.push(`at least ${atLeast}`);
  if (atMost !== undefined) bounds.push(`at most ${atMost}`);
  return bounds.join(' and ');
}

/** The figure as a line of the report. */
export function lineOf(figure: Figure): string {
  const standing = standingOf(figure);
  const measured = `${figure.what}: ${Number(figure.value.toFixed(4))}`;
  if (standing === 'no target') return `        ${measured}`;
  const label = standing === 'met' ? 'met' : standing.toUpperCase();
  const held =
    standing !== 'met' && figure.heldAt !== undefined ? `; held at ${figure.heldAt}` : '';
  return `${label.padEnd(8)}${measured} (target: ${targetOf(figure)}${held})`;
}
