import type { Point } from '../../../shared/areas.ts';
import { type Grey, levelAt } from './grey.ts';

/** A spot at which two dark and two light sectors meet, as at a chessboard's inner corner. */
export interface Crossing extends Point {
  /** The directions of its four edges as unit vectors, clockwise in the image. The sector after the first is light. */
  rays: Point[];
  contrast: number;
}

const RING_RADIUS = 3.5;
const RING_SAMPLES = 32;
const RING = Array.from({ length: RING_SAMPLES }, (_, index) => directionAt(index));
const BORDER = Math.ceil(RING_RADIUS) + 1;
/** A share of the image's range of brightness, so that a dim image is searched like a bright one. */
const LEAST_CONTRAST = 0.03;
/** By how much opposite sides of the ring may differ, as a share of the contrast. */
const MOST_ASYMMETRY = 0.3;
/** More than the largest board has. It bounds the work on a woven or noisy scene. */
const MOST_PEAKS = 10_000;

function directionAt(sample: number): Point {
  const angle = (2 * Math.PI * sample) / RING_SAMPLES;
  return { x: Math.cos(angle), y: Math.sin(angle) };
}

/** How strongly the brightness curves up one way and down the other, at each pixel. */
function saddleStrengths({ width, height, levels }: Grey): Float32Array {
  const strengths = new Float32Array(levels.length);
  const level = (at: number): number => levels[at] as number;
  for (let y = 2; y < height - 2; y++) {
    for (let at = y * width + 2; at < (y + 1) * width - 2; at++) {
      const xx = (level(at - 2) + level(at + 2) - 2 * level(at)) / 4;
      const yy = (level(at - 2 * width) + level(at + 2 * width) - 2 * level(at)) / 4;
      const above = level(at - width - 1) - level(at - width + 1);
      const below = level(at + width + 1) - level(at + width - 1);
      strengths[at] = ((above + below) / 4) ** 2 - xx * yy;
    }
  }
  return strengths;
}

function isPeak(strengths: Float32Array, at: number, width: number): boolean {
  const own = strengths[at] as number;
  for (let row = at - 2 * width; row <= at + 2 * width; row += width) {
    for (let other = row - 2; other <= row + 2; other++) {
      const strength = strengths[other] as number;
      if (strength > own || (strength === own && other < at)) return false;
    }
  }
  return true;
}

/** Where the parabola through a peak and its two neighbours has its top, from the peak. */
function peakOffset(strengths: Float32Array, at: number, stride: number): number {
  const [before, after] = [strengths[at - stride] as number, strengths[at + stride] as number];
  return (after - before) / (2 * (2 * (strengths[at] as number) - before - after)) || 0;
}

/** Reads a ring around the spot. A crossing looks the same after half a turn, and changes shade twice in it. */
function crossingAt(grey: Grey, x: number, y: number, leastContrast: number): Crossing | undefined {
  const ring = RING.map((to) => levelAt(grey, x + RING_RADIUS * to.x, y + RING_RADIUS * to.y));
  const half = RING_SAMPLES / 2;
  const folded = ring.slice(half).map((level, index) => (level + (ring[index] as number)) / 2);
  const [darkest, lightest] = [Math.min(...folded), Math.max(...folded)];
  const contrast = lightest - darkest;
  if (!(contrast > leastContrast)) return undefined;
  const unlike = folded.reduce(
    (sum, mean, index) => sum + 2 * Math.abs(mean - (ring[index] as number)),
    0,
  );
  if (unlike / half > MOST_ASYMMETRY * contrast) return undefined;

  const middle = (darkest + lightest) / 2;
  const changes = folded.flatMap((level, index) => {
    const next = folded[(index + 1) % half] as number;
    if (level > middle === next > middle) return [];
    return { at: index + (middle - level) / (next - level), toLight: next > middle };
  });
  const [first, second, third] = changes;
  if (!first || !second || third) return undefined;
  const edges = first.toLight ? [first.at, second.at] : [second.at, first.at + half];
  const rays = [...edges, ...edges.map((at) => at + half)].map(directionAt);
  return { x, y, rays, contrast };
}

function rangeOf({ levels }: Grey): number {
  let [darkest, lightest] = [1, 0];
  for (let at = 0; at < levels.length; at += 7) {
    darkest = Math.min(darkest, levels[at] as number);
    lightest = Math.max(lightest, levels[at] as number);
  }
  return lightest - darkest;
}

/** The crossings of a smoothed image, from left to right. */
export function findCrossings(grey: Grey): Crossing[] {
  const { width, height } = grey;
  const leastContrast = LEAST_CONTRAST * rangeOf(grey);
  // This is how strong the faintest crossing is if it is blurred across the whole ring.
  const leastStrength = (leastContrast / RING_RADIUS ** 2) ** 2;
  const strengths = saddleStrengths(grey);
  const peaks: number[] = [];
  for (let row = BORDER; row < height - BORDER; row++) {
    for (let at = row * width + BORDER; at < (row + 1) * width - BORDER; at++) {
      if ((strengths[at] as number) > leastStrength && isPeak(strengths, at, width)) peaks.push(at);
    }
  }
  const strongest = peaks
    .sort((a, b) => (strengths[b] as number) - (strengths[a] as number))
    .slice(0, MOST_PEAKS);
  const crossings = strongest.flatMap((at) => {
    const x = (at % width) + 0.5 + peakOffset(strengths, at, 1);
    const y = Math.floor(at / width) + 0.5 + peakOffset(strengths, at, width);
    return crossingAt(grey, x, y, leastContrast) ?? [];
  });
  return crossings.sort((a, b) => a.x - b.x);
}
