/** One line of the benchmark. A figure that is only reported has no peer. */
export interface Row {
  name: string;
  ours: number;
  peer: number | null;
  unit: string;
  /** Ours over the peer's. */
  ratio: number | null;
  target: string | null;
  met: boolean | null;
}

export function compared(
  name: string,
  [ours, peer]: [number, number],
  unit: string,
  target: string,
  holds: (ratio: number) => boolean,
): Row {
  return { name, ours, peer, unit, ratio: ours / peer, target, met: holds(ours / peer) };
}

export function reported(name: string, ours: number, unit: string, below?: number): Row {
  const aim = below ? { target: `under ${below} ${unit}`, met: ours < below } : {};
  return { name, ours, peer: null, unit, ratio: null, target: null, met: null, ...aim };
}

export function percentile(values: number[], share: number): number {
  const found = values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
  if (found === undefined) throw new Error('Nothing was measured.');
  return found;
}

export const median = (values: number[]): number => percentile(values, 0.5);

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The medians of two measurements. They take turns, so that a busy moment hits both. */
export async function inTurns(
  rounds: number,
  ours: () => Promise<number>,
  peer: () => Promise<number>,
  warmUps = 0,
): Promise<[number, number]> {
  const [own, others]: [number[], number[]] = [[], []];
  for (let round = 0; round < warmUps + rounds; round++) {
    own.push(await ours());
    others.push(await peer());
  }
  return [median(own.slice(warmUps)), median(others.slice(warmUps))];
}

/** In milliseconds, on a clock that all processes share. */
export const sharedClock = (): number => Number(process.hrtime.bigint()) / 1e6;
