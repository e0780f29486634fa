import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, Done } from './call.ts';
import { DeviceId, OneDevice } from './devices.ts';
import { ImageRef, Label } from './inspection.ts';
import { JobId } from './jobs.ts';
import { EditStep } from './recipes.ts';
import { TransferId } from './transfers.ts';

/* The calls for tools that learn from many good parts and keep each as an example. */

export const MOST_IMAGES_AT_ONCE = 50;

const OneTool = OneDevice.extend({ toolId: z.string() });
const count = z.int().min(1).max(MOST_IMAGES_AT_ONCE);

/** Where the good parts are that a tool is to be taught. */
const GoodParts = z.discriminatedUnion('kind', [
  /** The next parts that the inspection judges. */
  z.strictObject({ kind: z.literal('parts'), count }),
  /** An image a second of a camera that runs, of whatever recipe. It is not triggered. */
  z.strictObject({ kind: z.literal('camera'), camera: DeviceId.optional(), count }),
  /** The newest that can be taught of a `source`, which is as for `inspection.try`. */
  z.strictObject({ kind: z.literal('source'), source: z.string(), count }),
  z.strictObject({
    kind: z.literal('images'),
    images: z.array(ImageRef).min(1).max(MOST_IMAGES_AT_ONCE),
  }),
  z.strictObject({
    kind: z.literal('uploads'),
    uploads: z.array(TransferId).min(1).max(MOST_IMAGES_AT_ONCE),
  }),
  /** The image that is held for setting up. */
  z.strictObject({ kind: z.literal('held') }),
]);
export type GoodParts = z.infer<typeof GoodParts>;

export const TeachingReport = z.object({
  /** The names of the images that were taught. */
  taught: z.array(z.string()),
  skipped: z.array(z.object({ name: z.string(), reason: Phrase })),
  /** How many images of a source were not looked at, since `count` had been taught. */
  left: z.int(),
});
export type TeachingReport = z.infer<typeof TeachingReport>;

export const ShownExample = z.object({
  key: z.string(),
  name: z.string(),
  /** What it scores when it is held out. Null while there are too few to tell. */
  score: z.number().nullable(),
  /** Whether it is unlike the rest. */
  isOdd: z.boolean(),
  /** A small JPEG as Base64. */
  thumbnail: z.string(),
});
export type ShownExample = z.infer<typeof ShownExample>;

export const KnownScore = z.object({
  name: z.string(),
  label: Label,
  /** The highest of its places. Null if it cannot be read, or the tool gave it no score. */
  score: z.number().nullable(),
  /** The tool has been taught this very image, so its score says nothing of other parts. */
  isTaught: z.boolean(),
});
export type KnownScore = z.infer<typeof KnownScore>;

export const exampleCalls = {
  'examples.list': call({
    summary: "List the images that the draft's tool has been taught",
    role: 'engineer',
    http: 'GET /api/v1/inspections/:deviceId/tools/:toolId/examples',
    input: OneTool,
    output: z.array(ShownExample),
  }),
  'examples.scores': call({
    summary: "Get the scores that the draft's tool gives the known images",
    role: 'engineer',
    http: 'GET /api/v1/inspections/:deviceId/tools/:toolId/scores',
    input: OneTool,
    output: z.array(KnownScore),
  }),
  'examples.teach': call({
    summary: 'Add many good parts to what a tool has been taught, as one change to the draft',
    role: 'engineer',
    http: 'POST /api/v1/inspections/:deviceId/tools/:toolId/examples',
    input: OneTool.extend({ from: GoodParts, step: EditStep.optional(), job: JobId.optional() }),
    output: TeachingReport,
  }),
  'examples.accept': call({
    summary: 'Teach a tool the image of a good part that it has rejected, as a change to the draft',
    role: 'engineer',
    http: 'POST /api/v1/inspections/:deviceId/tools/:toolId/false-rejects',
    input: OneTool.extend({ resultId: z.int().min(1), step: EditStep.optional() }),
    /** Whether the tool now passes the image. One example may not be enough. */
    output: z.object({ passes: z.boolean() }),
  }),
  'examples.forget': call({
    summary: 'Remove taught images from a tool, as a change to the draft',
    role: 'engineer',
    http: 'POST /api/v1/inspections/:deviceId/tools/:toolId/examples/forget',
    input: OneTool.extend({ keys: z.array(z.string()).min(1), step: EditStep.optional() }),
    output: Done,
  }),
};
