import { phrase, type ToolInput, type ToolOutput, UNMOVED } from '../../../sdk-worker.ts';
import { blobsOf, boxesOf, filled } from '../pixels/blobs.ts';
import { extremes, splitOf, standingOut } from '../pixels/filters.ts';
import { type Grey, greyOf, OUTSIDE } from '../pixels/grey.ts';
import { type Runs, runsBetween, runsOf } from '../pixels/runs.ts';
import type { BlobParams } from './definition.ts';

/** Null if an automatic threshold finds nothing to tell apart. */
function thresholded(grey: Grey, within: Runs, params: BlobParams): Runs | null {
  const light = params.polarity === 'light';
  if (params.threshold === 'local') {
    const data = standingOut(
      grey,
      within,
      params.window,
      (light ? 1 : -1) * params.contrast * grey.level,
    );
    return runsBetween({ data, width: grey.width }, within, 1, 1);
  }
  const split =
    params.threshold === 'fixed'
      ? Math.floor(params.level * grey.level)
      : splitOf(grey, within, params.contrast);
  if (split === null) return null;
  return light ? runsBetween(grey, within, split + 1, 65_535) : runsBetween(grey, within, 0, split);
}

function cleaned(
  runs: Runs,
  within: Runs,
  { width, height }: Grey,
  { close, open }: BlobParams,
): Runs {
  if (close + open === 0) return runs;
  let data: Uint8Array = new Uint8Array(width * height);
  runs.forEach((y, from, to) => void data.fill(1, y * width + from, y * width + to));
  data = extremes(data, width, close, 'greatest');
  data = extremes(data, width, close + open, 'least');
  data = extremes(data, width, open, 'greatest');
  return runsBetween({ data, width }, within, 1, 1);
}

export function run(input: ToolInput<BlobParams>): ToolOutput {
  const { params, pose } = input;
  const grey = greyOf(input);
  const within = runsOf(params.region, pose, grey);
  if (!within) return OUTSIDE;
  const found = thresholded(grey, within, params);
  // All of it may be the background, or all of it the blob.
  if (!found)
    return {
      measurements: {},
      failure: phrase(
        'tool.too-little-contrast',
        'The region has too little contrast for an automatic threshold',
      ),
    };
  const runs = cleaned(found, within, grey, params);
  const blobs = blobsOf(params.fill_holes ? filled(runs) : runs, params.min_area).filter(
    ({ area, roundness }) =>
      area <= (params.max_area ?? Infinity) && roundness >= params.min_roundness,
  );
  const [largest] = blobs;
  const measurements = {
    count: blobs.length,
    total_area: blobs.reduce((sum, { area }) => sum + area, 0),
    area: largest?.area ?? 0,
    ...(largest && { x: largest.x, y: largest.y, roundness: largest.roundness }),
  };
  return { measurements, shapes: boxesOf(blobs, UNMOVED) };
}
