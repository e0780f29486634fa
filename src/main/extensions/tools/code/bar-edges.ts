import type { Picture } from './picture.ts';

/** The indices of a profile's peaks and valleys in turn, from a peak. Each differs from the next by `least`. */
function extremesOf(profile: Float32Array, least: number): number[] {
  const extremes: number[] = [];
  let best = 0;
  let sign = 1;
  for (let at = 1; at < profile.length; at++) {
    const gain = sign * (profile[at]! - profile[best]!);
    if (gain > 0) best = at;
    else if (gain < -least) {
      extremes.push(best);
      best = at;
      sign = -sign;
    }
  }
  return [...extremes, best];
}

/** Where the profile passes a level between two indices. Of several places, the steepest. */
function crossingOf(profile: Float32Array, from: number, to: number, level: number): number {
  let place = (from + to) / 2;
  let steepest = 0;
  for (let at = from; at < to; at++) {
    const slope = profile[at + 1]! - profile[at]!;
    const share = (level - profile[at]!) / slope;
    if (share < 0 || share > 1 || Math.abs(slope) <= steepest) continue;
    steepest = Math.abs(slope);
    place = at + share;
  }
  return place;
}

/** The start and the end of each dark bar in turn, between the samples. */
export function edgesOf(profile: Float32Array, leastStep: number): number[] {
  const extremes = extremesOf(profile, leastStep);
  const levels = extremes.map((at) => profile[at]!);
  const edges = extremes.slice(1).map((to, at) => {
    const [one, other] = [levels[at]!, levels[at + 1]!];
    // Blur keeps a narrow bar from its full depth, which then shows in the bars nearby.
    const near = levels.slice(Math.max(0, at - 4), at + 6);
    const nearMiddle = (Math.min(...near) + Math.max(...near)) / 2;
    const ownMiddle = (one + other) / 2;
    const leeway = Math.abs(one - other) / 4;
    const pull = Math.min(leeway, Math.max(-leeway, (nearMiddle - ownMiddle) / 2));
    return crossingOf(profile, extremes[at]!, to, ownMiddle + pull);
  });
  return edges.slice(0, edges.length & ~1);
}

/** The indices of the first and the last edge of the bars around a place, up to the quiet zones. */
export function runAround(edges: number[], place: number): [number, number] | undefined {
  const next = edges.findIndex((edge) => edge > place);
  if (next < 1) return undefined;
  const near = edges.slice(Math.max(0, next - 8), next + 8);
  const widths = near.slice(1).map((edge, at) => edge - near[at]!);
  const widest = 5 * widths.sort((a, b) => a - b)[widths.length >> 1]!;
  let [first, last] = [next - 1, next];
  while (first > 0 && edges[first]! - edges[first - 1]! <= widest) first--;
  while (last + 1 < edges.length && edges[last + 1]! - edges[last]! <= widest) last++;
  return [first, last];
}

/**
 * By how much the bars are wider than they should be, through ink, glare or exposure. In every
 * symbology the narrowest bars are as wide as the narrowest spaces.
 */
export function spreadOf(edges: number[], [first, last]: [number, number]): number {
  const narrow = (parity: number): number => {
    const widths: number[] = [];
    for (let at = first; at < last; at++)
      if (at % 2 === parity) widths.push(edges[at + 1]! - edges[at]!);
    return widths.sort((a, b) => a - b)[Math.floor(widths.length / 7)] ?? 0;
  };
  return (narrow(0) - narrow(1)) / 2;
}

/** Pixels of a redrawn line for one sample of its profile. */
export const ENLARGED = 4;
/** A DataBar is read only from several lines. */
const ROWS = 3;

/** The bars in black on white, each narrower by `spread`. */
export function redrawn(edges: number[], spread: number, length: number): Picture {
  const width = length * ENLARGED;
  const data = new Uint8Array(width * ROWS).fill(255);
  for (let at = 0; at < edges.length; at += 2) {
    const from = Math.max(0, Math.round((edges[at]! + spread / 2) * ENLARGED));
    const to = Math.round((edges[at + 1]! - spread / 2) * ENLARGED);
    data.fill(0, from, Math.max(to, from + 1));
  }
  for (let row = 1; row < ROWS; row++) data.copyWithin(row * width, 0, width);
  return { width, height: ROWS, data };
}
