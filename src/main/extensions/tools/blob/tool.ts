import {
  type PointFigure,
  phrase,
  type ToolInput,
  type ToolOutput,
  UNMOVED,
} from '../../../sdk-worker.ts';
import { blobsOf, boxesOf, filled } from '../pixels/blobs.ts';
import { runsOutside, TOO_MUCH_LEFT_OUT } from '../pixels/exclusions.ts';
import { extremes, splitOf, standingOut } from '../pixels/filters.ts';
import { type Grey, greyOf, OUTSIDE } from '../pixels/grey.ts';
import { areaTracesOf, centreOn, patchesOf } from '../pixels/patches.ts';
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

/** The sizes are given for the part as it was taught, so they grow with it. */
function scaled(params: BlobParams, scale = 1): BlobParams {
  return {
    ...params,
    window: Math.max(3, Math.round(scale * params.window)),
    close: Math.round(scale * params.close),
    open: Math.round(scale * params.open),
    min_area: scale ** 2 * params.min_area,
    max_area: params.max_area && scale ** 2 * params.max_area,
  };
}

export function run(input: ToolInput<BlobParams>): ToolOutput {
  const { pose, plane } = input;
  const params = scaled(input.params, pose.scale);
  const grey = greyOf(input);
  const region = runsOf(params.region, pose, grey);
  if (!region) return OUTSIDE;
  const within = runsOutside(region, params.exclude, pose);
  if (within.length === 0) return TOO_MUCH_LEFT_OUT;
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
  // An area that is left out inside a blob is no hole to be filled.
  const whole = params.fill_holes ? runsOutside(filled(runs), params.exclude, pose) : runs;
  const blobs = blobsOf(whole, params.min_area, plane !== undefined).filter(
    ({ area, roundness }) =>
      area <= (params.max_area ?? Infinity) && roundness >= params.min_roundness,
  );
  const patches = blobs.map((blob) => patchesOf(blob, UNMOVED));
  const [largest] = blobs;
  const ofAll = {
    measurements: {
      count: blobs.length,
      total_area: blobs.reduce((sum, { area }) => sum + area, 0),
      area: largest?.area ?? 0,
    },
    traces: areaTracesOf(patches),
    shapes: boxesOf(blobs, UNMOVED),
  };
  if (!largest) return ofAll;

  const centre: PointFigure = plane
    ? centreOn(plane, patches[0] ?? [])
    : { kind: 'point', x: largest.x, y: largest.y };
  return {
    measurements: { ...ofAll.measurements, x: centre.x, y: centre.y, roundness: largest.roundness },
    traces: { ...ofAll.traces, x: { measures: 'x', of: centre }, y: { measures: 'y', of: centre } },
    figures: { centre },
    shapes: ofAll.shapes,
  };
}
