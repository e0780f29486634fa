import { deflateSync, inflateSync } from 'node:zlib';
import {
  type Area,
  boxOf,
  moved,
  type Pose,
  phrase,
  StationError,
  type ToolInput,
} from '../../../sdk-worker.ts';
import { type Grey, sampleAt } from './grey.ts';
import { runsOf } from './runs.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Stored with recipes: deflated, a line of JSON, then the planes at 8 bits. */
export interface Taught<Facts> {
  box: Box;
  facts: Facts;
  planes: Uint8Array[];
}

const VERSION = 1;
const MOST_BYTES = 2 ** 27;
const MODELS_KEPT = 24;
/** So that an edge at the region's border is whole. */
const MARGIN = 8;

export const UNTAUGHT = {
  measurements: {},
  failure: phrase('tool.untaught', 'It has not been taught'),
};

export function pack<Facts>({ box, facts, planes }: Taught<Facts>): Uint8Array {
  return deflateSync(
    Buffer.concat([
      Buffer.from(`${JSON.stringify({ version: VERSION, box, facts })}\n`),
      ...planes,
    ]),
  );
}

export function unpack<Facts>(bytes: Uint8Array): Taught<Facts> {
  const content = inflateSync(bytes, { maxOutputLength: MOST_BYTES });
  const start = content.indexOf('\n') + 1;
  const { version, box, facts } = JSON.parse(content.toString('utf8', 0, start));
  if (version !== VERSION)
    throw new StationError(
      'invalid_input',
      phrase('tool.taught-by-newer', 'A newer Sightline taught it. Teach it again.'),
    );
  const size = box.width * box.height;
  const planes = Array.from(
    { length: (content.length - start) / size },
    (_, at) => new Uint8Array(content.subarray(start + at * size, start + (at + 1) * size)),
  );
  return { box, facts, planes };
}

const models = new Map<string, unknown>();

/** Builds what a tool makes of its teaching once. `variant` names the params that go into it. */
export function modelOf<Facts, Model>(
  taught: NonNullable<ToolInput<unknown>['taught']>,
  variant: string,
  build: (taught: Taught<Facts>) => Model,
): Model {
  const key = `${taught.key} ${variant}`;
  const model = (models.get(key) as Model | undefined) ?? build(unpack(taught.bytes));
  models.delete(key);
  models.set(key, model);
  if (models.size > MODELS_KEPT) models.delete(models.keys().next().value as string);
  return model;
}

/** The whole pixels to teach for a region. Throws unless the image shows all of it. */
export function boxToTeach(region: Area | null, pose: Pose, grey: Grey): Box {
  if (!region) return { x: 0, y: 0, width: grey.width, height: grey.height };
  if (!runsOf(region, pose, grey))
    throw new StationError(
      'invalid_input',
      phrase('tool.teach-region-outside', 'The region leaves the image.'),
    );
  const { x, y, width, height } = boxOf(region);
  const box = {
    x: Math.floor(x) - MARGIN,
    y: Math.floor(y) - MARGIN,
    width: Math.ceil(width) + 2 * MARGIN,
    height: Math.ceil(height) + 2 * MARGIN,
  };
  if (box.width * box.height * 3 > MOST_BYTES)
    throw new StationError(
      'invalid_input',
      phrase('tool.teach-region-too-large', 'The region is over 40 megapixels.'),
    );
  return box;
}

/** The image turned back to how the part was taught, in grey levels. */
export function aligned(grey: Grey, box: Box, pose: Pose): Uint8Array {
  const pixels = new Uint8Array(box.width * box.height);
  const { angle, scale = 1 } = pose;
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  const perLevel = 1 / grey.level;
  for (let row = 0, at = 0; row < box.height; row++) {
    const { x, y } = moved({ x: box.x + 0.5, y: box.y + row + 0.5 }, pose);
    for (let step = 0; step < box.width; step++)
      pixels[at++] = sampleAt(grey, x + step * cos, y + step * sin) * perLevel + 0.5;
  }
  return pixels;
}
