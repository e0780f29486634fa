/** Numbers in [0, 1) that depend on the seeds alone. */
export function seededRandom(...seeds: number[]): () => number {
  let state = seeds.reduce((mixed, seed) => scramble(mixed + scramble(seed)), 0);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    return scramble(state) / 2 ** 32;
  };
}

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return (twice ^ (twice >>> 15)) >>> 0;
}

/** Both kinds of noise repeat after this many cells in the plane. */
export const NOISE_PERIOD = 256;

const random = seededRandom(1);
const LATTICE = Float32Array.from({ length: NOISE_PERIOD ** 2 }, () => 2 * random() - 1);

/** Smooth noise between -1 and 1 along a line, with about one feature a unit. */
export function streaks(at: number): number {
  const cell = Math.floor(at);
  const left = LATTICE[cell & 0xffff] as number;
  return left + ((LATTICE[(cell + 1) & 0xffff] as number) - left) * (at - cell);
}

/** The same in the plane. */
export function mottle(x: number, y: number): number {
  const column = Math.floor(x);
  const row = Math.floor(y);
  const across = ease(x - column);
  const left = column & 255;
  const right = (column + 1) & 255;
  const upper = (row & 255) << 8;
  const lower = ((row + 1) & 255) << 8;
  const top = mix(LATTICE[upper | left] as number, LATTICE[upper | right] as number, across);
  const bottom = mix(LATTICE[lower | left] as number, LATTICE[lower | right] as number, across);
  return mix(top, bottom, ease(y - row));
}

export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** Rises from 0 at 0 to 1 at 1, with no kink at either end. */
export function ease(at: number): number {
  const share = Math.min(Math.max(at, 0), 1);
  return share * share * (3 - 2 * share);
}

/** `Math.hypot` is many times slower. */
export function length(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}
