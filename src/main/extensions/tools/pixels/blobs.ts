import { cornersOf, moved, type Pose, type Shape } from '../../../sdk-worker.ts';
import { Runs } from './runs.ts';

export interface Blob {
  area: number;
  x: number;
  y: number;
  /** Its share of the smallest circle about its centre that holds it. */
  roundness: number;
  left: number;
  top: number;
  right: number;
  bottom: number;
  /** Its pixels in threes: `y`, first `x`, and the `x` after the last. Kept only on request. */
  runs?: number[];
}

/** For each run, the first run of its group. `reach` is 1 where corners join, and else 0. */
function groupsOf({ data, length }: Runs, reach: 0 | 1): Int32Array {
  const parent = new Int32Array(length / 3);
  const rootOf = (run: number): number => {
    let at = run;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]!]!;
      at = parent[at]!;
    }
    return at;
  };
  for (let at = 0, above = 0; at < length; at += 3) {
    const y = data[at]!;
    const from = data[at + 1]! - reach;
    const to = data[at + 2]! + reach;
    parent[at / 3] = at / 3;
    while (data[above]! < y - 1 || (data[above] === y - 1 && data[above + 2]! <= from)) above += 3;
    for (let other = above; data[other] === y - 1 && data[other + 1]! < to; other += 3) {
      const a = rootOf(at / 3);
      const b = rootOf(other / 3);
      parent[Math.max(a, b)] = Math.min(a, b);
    }
  }
  for (let run = 0; run < parent.length; run++) parent[run] = parent[parent[run]!]!;
  return parent;
}

/** Pixels that touch, even by a corner, are one blob. The largest is first. */
export function blobsOf(runs: Runs, leastArea: number, keepsRuns = false): Blob[] {
  const groups = groupsOf(runs, 1);
  const areas = new Int32Array(groups.length);
  runs.forEach((_, from, to, run) => {
    areas[groups[run]!]! += to - from;
  });
  const blobs = new Map<number, Blob>();
  runs.forEach((y, from, to, run) => {
    const area = areas[groups[run]!]!;
    if (area < leastArea) return;
    if (groups[run] === run)
      blobs.set(run, { area, x: 0, y: 0, roundness: 1, left: from, top: y, right: to, bottom: y });
    const blob = blobs.get(groups[run]!) as Blob;
    blob.x += ((to - from) * (from + to)) / 2 / area;
    blob.y += ((to - from) * (y + 0.5)) / area;
    blob.left = Math.min(blob.left, from);
    blob.right = Math.max(blob.right, to);
    blob.bottom = y + 1;
    if (!keepsRuns) return;
    blob.runs ??= [];
    blob.runs.push(y, from, to);
  });
  runs.forEach((y, from, to, run) => {
    const blob = areas[groups[run]!]! < leastArea ? undefined : blobs.get(groups[run]!);
    if (!blob) return;
    const furthest =
      Math.max(blob.x - from - 0.5, to - 0.5 - blob.x) ** 2 + (y + 0.5 - blob.y) ** 2;
    blob.roundness = Math.min(blob.roundness, blob.area / (Math.PI * furthest));
  });
  return [...blobs.values()].sort((a, b) => b.area - a.area);
}

/** With the gaps that it encloses. */
export function filled(runs: Runs): Runs {
  const { x, y, width, height } = runs.bounds;
  const gaps = new Runs();
  for (let row = y - 1, at = 0; row <= y + height; row++) {
    let from = x - 1;
    for (; at < runs.length && runs.data[at] === row; at += 3) {
      gaps.add(row, from, runs.data[at + 1]!);
      from = runs.data[at + 2]!;
    }
    gaps.add(row, from, x + width + 1);
  }
  // The first gap is the row above, and so the outside. What lies between its runs is kept.
  const groups = groupsOf(gaps, 0);
  const whole = new Runs();
  let [lastRow, lastEnd] = [y - 2, 0];
  gaps.forEach((row, from, to, gap) => {
    if (groups[gap] !== 0) return;
    if (row === lastRow) whole.add(row, lastEnd, from);
    lastRow = row;
    lastEnd = to;
  });
  return whole;
}

const MOST_DRAWN = 200;

/** `pose` leads from the blobs' own pixels to the image. */
export function boxesOf(blobs: Blob[], pose: Pose, margin = 0): Shape[] {
  return blobs.slice(0, MOST_DRAWN).map(({ left, top, right, bottom }) => {
    const box = {
      x: left - margin,
      y: top - margin,
      width: right - left + 2 * margin,
      height: bottom - top + 2 * margin,
    };
    return {
      kind: 'path',
      closed: true,
      points: cornersOf(box).map((corner) => moved(corner, pose)),
    };
  });
}
