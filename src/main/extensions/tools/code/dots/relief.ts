import type { Point } from '../../../../sdk-worker.ts';
import type { Picture } from './scales.ts';

/**
 * How far each pixel stands out from those around it, in sixteenths of a grey level. It is
 * strongest for dots 4 to 6 pixels apart, and blind to slow changes of the light.
 */
export interface Relief {
  width: number;
  height: number;
  data: Int16Array;
}

/** 1 for light dots on dark, -1 for dark dots on light. */
export type Polarity = 1 | -1;

export interface Dot extends Point {
  strength: number;
}

/** The side of the square blocks that give one seed each, in pixels. */
const BLOCK = 14;
/** A seed stands out by 2 grey levels, and by this factor more than the texture. */
const FAINTEST = 32;
const ABOVE_USUAL = 1.4;
/** The strongest seeds count whatever the texture, since a symbol may fill the picture. */
const ALWAYS_TRIED = 100;

/** A weighted mean of 3 by 3 pixels less the mean of 5 by 5. */
export function reliefOf({ width, height, data: grey }: Picture): Relief {
  const data = new Int16Array(width * height);
  const narrow = new Int32Array(width);
  const wide = new Int32Array(width);
  for (let y = 2; y < height - 2; y++) {
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const centre = grey[at]!;
      const three = grey[at - width]! + centre + grey[at + width]!;
      narrow[x] = three + centre;
      wide[x] = three + grey[at - 2 * width]! + grey[at + 2 * width]!;
    }
    let around = wide[0]! + wide[1]! + wide[2]! + wide[3]!;
    for (let x = 2, at = y * width + 2; x < width - 2; x++, at++) {
      around += wide[x + 2]!;
      // 41 / 64 is 16 / 25, to a thousandth.
      data[at] = narrow[x - 1]! + 2 * narrow[x]! + narrow[x + 1]! - ((around * 41) >> 6);
      around -= wide[x - 2]!;
    }
  }
  return { width, height, data };
}

/** Where the parabola through three values has its top, from the middle one. */
function summit(before: number, middle: number, after: number): number {
  return (after - before) / (2 * (2 * middle - before - after));
}

/** The peaks of at least the strength `least`, up to `reach` pixels from `centre` each way. */
export function dotsAround(
  { width, height, data }: Relief,
  polarity: Polarity,
  centre: Point,
  reach: number,
  least: number,
): Dot[] {
  const left = Math.max(Math.round(centre.x - reach), 1);
  const right = Math.min(Math.round(centre.x + reach), width - 2);
  const top = Math.max(Math.round(centre.y - reach), 1);
  const bottom = Math.min(Math.round(centre.y + reach), height - 2);
  const dots: Dot[] = [];
  for (let y = top; y <= bottom; y++) {
    for (let x = left, at = y * width + left; x <= right; x++, at++) {
      const strength = polarity * data[at]!;
      if (strength < least) continue;
      const west = polarity * data[at - 1]!;
      const east = polarity * data[at + 1]!;
      if (west >= strength || east > strength) continue;
      const north = polarity * data[at - width]!;
      const south = polarity * data[at + width]!;
      if (north >= strength || south > strength) continue;
      const diagonal = Math.max(
        polarity * data[at - width - 1]!,
        polarity * data[at - width + 1]!,
        polarity * data[at + width - 1]!,
        polarity * data[at + width + 1]!,
      );
      if (diagonal > strength) continue;
      dots.push({
        x: x + summit(west, strength, east),
        y: y + summit(north, strength, south),
        strength,
      });
    }
  }
  return dots;
}

export interface Seed extends Dot {
  polarity: Polarity;
}

/** Whether the relief falls away in every direction, as it does not on an edge or a scratch. */
function isRound({ width, data }: Relief, at: number): boolean {
  const twice = 2 * data[at]!;
  const alongX = twice - data[at - 1]! - data[at + 1]!;
  const alongY = twice - data[at - width]! - data[at + width]!;
  const falling = data[at - width - 1]! + data[at + width + 1]!;
  const rising = data[at - width + 1]! + data[at + width - 1]!;
  const twist = (falling - rising) / 4;
  return alongX * alongY - twist * twist > 0.1 * (alongX + alongY) ** 2;
}

/** The places of the lightest and the darkest pixel of a block. */
function extremesOf({ width, data }: Relief, left: number, top: number): [number, number] {
  let lightest = top * width + left;
  let darkest = lightest;
  let highest = 0;
  let lowest = 0;
  for (let y = top; y < top + BLOCK; y++) {
    for (let at = y * width + left, end = at + BLOCK; at < end; at++) {
      const value = data[at]!;
      if (value > highest) {
        highest = value;
        lightest = at;
      }
      if (value < lowest) {
        lowest = value;
        darkest = at;
      }
    }
  }
  return [lightest, darkest];
}

/** Spots that may be dots of a symbol, at most two a block, the strongest first. */
export function seedsOf(relief: Relief): Seed[] {
  const { width, height, data } = relief;
  const seeds: Seed[] = [];
  for (let top = 2; top + BLOCK < height; top += BLOCK) {
    for (let left = 2; left + BLOCK < width; left += BLOCK) {
      for (const at of extremesOf(relief, left, top)) {
        const strength = Math.abs(data[at]!);
        if (strength < FAINTEST || !isRound(relief, at)) continue;
        const polarity = data[at]! > 0 ? 1 : -1;
        seeds.push({ x: at % width, y: Math.floor(at / width), strength, polarity });
      }
    }
  }
  // Where most blocks have a spot, those of the usual strength are the surface's own texture.
  const strengths = Int16Array.from(seeds, (seed) => seed.strength).sort();
  const blocks = Math.floor((width * height) / BLOCK ** 2);
  const usual = strengths.at(-blocks) ?? 0;
  const least = Math.min(ABOVE_USUAL * usual, strengths.at(-ALWAYS_TRIED) ?? 0);
  return seeds.filter((seed) => seed.strength >= least).sort((a, b) => b.strength - a.strength);
}
