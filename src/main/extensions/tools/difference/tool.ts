import {
  inverse,
  moved,
  type Pose,
  phrase,
  type ToolInput,
  type ToolOutput,
} from '../../../sdk-worker.ts';
import { type Blob, blobsOf, boxesOf } from '../pixels/blobs.ts';
import { runsOutside, TOO_MUCH_LEFT_OUT } from '../pixels/exclusions.ts';
import { extremes } from '../pixels/filters.ts';
import { greyOf, OUTSIDE } from '../pixels/grey.ts';
import { areaTracesOf, patchesOf } from '../pixels/patches.ts';
import { type Runs, runsBetween, runsOf } from '../pixels/runs.ts';
import {
  aligned,
  boxToTeach,
  modelOf,
  pack,
  type Taught,
  UNTAUGHT,
  unpack,
} from '../pixels/taught.ts';
import { type Band, bent } from './bending.ts';
import type { DifferenceParams } from './definition.ts';
import { localShiftsOf } from './local-shifts.ts';

/** The planes hold each pixel's darkest and lightest value among the good parts. */
type Facts = { parts: number };

function poseOf({ params: { region, turn }, pose }: ToolInput<DifferenceParams>): Pose {
  if (turn || region?.shape !== 'circle') return pose;
  const { x, y } = moved(region, pose);
  const { scale = 1 } = pose;
  return { x: x - scale * region.x, y: y - scale * region.y, angle: 0, scale };
}

/** From the part as it was taught to the pixels of the box. What is left out turns with the part even if the box does not. */
function poseInBox(ofPart: Pose, boxToImage: Pose): Pose {
  return { ...moved(ofPart, inverse(boxToImage)), angle: ofPart.angle - boxToImage.angle };
}

export function teach(input: ToolInput<DifferenceParams>): Uint8Array {
  const pose = poseOf(input);
  const grey = greyOf(input);
  const fresh = boxToTeach(input.params.region, pose, grey);
  const earlier = input.taught && unpack<Facts>(input.taught.bytes);
  const box = earlier?.box ?? fresh;
  const pixels = aligned(grey, box, pose);
  const [darkest = pixels, lightest = pixels] = earlier?.planes ?? [];
  const planes = [
    pixels.map((value, at) => Math.min(value, darkest[at]!)),
    pixels.map((value, at) => Math.max(value, lightest[at]!)),
  ];
  return pack<Facts>({ box, facts: { parts: (earlier?.facts.parts ?? 0) + 1 }, planes });
}

function differingRuns(
  pixels: Uint8Array,
  { width, low, high }: Band,
  within: Runs,
  { contrast, tolerance_percent }: DifferenceParams,
): Runs {
  const darker = 1 - tolerance_percent / 100;
  const lighter = 1 + tolerance_percent / 100;
  const data = new Uint8Array(pixels.length);
  within.forEach((y, from, to) => {
    for (let at = y * width + from, end = y * width + to; at < end; at++) {
      if (
        pixels[at]! < low[at]! * darker - contrast ||
        pixels[at]! > high[at]! * lighter + contrast
      )
        data[at] = 1;
    }
  });
  return runsBetween({ data, width }, within, 1, 1);
}

export function run(input: ToolInput<DifferenceParams>): ToolOutput {
  const { params, taught } = input;
  const pose = poseOf(input);
  if (!taught) return UNTAUGHT;
  const grey = greyOf(input);
  const { box, facts, good, low, high } = modelOf(
    taught,
    `difference ${params.edge_tolerance}`,
    ({ box, facts, planes }: Taught<Facts>) => ({
      box,
      facts,
      good: { width: box.width, height: box.height, darkest: planes[0]!, lightest: planes[1]! },
      low: extremes(planes[0]!, box.width, params.edge_tolerance, 'least'),
      high: extremes(planes[1]!, box.width, params.edge_tolerance, 'greatest'),
    }),
  );
  if (!runsOf(params.region, pose, grey)) return OUTSIDE;
  const region = runsOf(params.region, { x: -box.x, y: -box.y, angle: 0 }, box);
  const covers =
    params.region || (box.x === 0 && box.width === grey.width && box.height === grey.height);
  if (!region || !covers)
    return {
      measurements: {},
      failure: phrase('tool.beyond-taught', 'The region is beyond what was taught'),
    };
  const boxToImage = { ...pose, ...moved(box, pose) };
  const within = runsOutside(region, params.exclude, poseInBox(input.pose, boxToImage));
  if (within.length === 0) return TOO_MUCH_LEFT_OUT;

  const pixels = aligned(grey, box, pose);
  const defectsOutside = (band: Band): Blob[] =>
    blobsOf(
      differingRuns(pixels, band, within, params),
      params.min_area,
      input.plane !== undefined,
    );

  const asTaught = { width: box.width, low, high };
  let defects = defectsOutside(asTaught);
  // A part that fits as it lies needs no aligning, so it takes no longer and a taught part always passes.
  if (defects.length > 0 && params.local_shift > 0)
    defects = defectsOutside(bent(asTaught, localShiftsOf(pixels, good, within, params)));
  const areaOfPixel = (pose.scale ?? 1) ** 2;
  const measurements = {
    count: defects.length,
    area: areaOfPixel * (defects[0]?.area ?? 0),
    total_area: areaOfPixel * defects.reduce((sum, { area }) => sum + area, 0),
    taught_parts: facts.parts,
  };
  return {
    measurements,
    traces: areaTracesOf(defects.map((defect) => patchesOf(defect, boxToImage))),
    shapes: boxesOf(defects, boxToImage, 6),
  };
}
