import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, Done, NoInput } from './call.ts';
import { DeviceId, OneDevice } from './devices.ts';
import { TransferId } from './transfers.ts';

/** It names a folder, which may be copied to any system. */
export const CollectionName = z
  .string()
  .trim()
  .normalize()
  .min(1, 'Enter a name')
  .max(60)
  .regex(/^[^\\/:*?"<>|\p{Cc}]*$/u, 'Leave out \\ / : * ? " < > and |')
  .regex(/^(?!\.).*(?<!\.)$/s, 'Do not start or end with a dot')
  .refine(
    (name) => !/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name),
    'Windows reserves this name',
  );

const OneCollection = z.strictObject({ name: CollectionName });

export const Recording = z.object({
  deviceId: z.string(),
  /** It goes on through restarts, and makes room by deleting its oldest images. */
  permanent: z.boolean(),
  limitMb: z.number(),
  /** `waiting`: a permanent recording whose camera is not in the active recipe. */
  state: z.enum(['recording', 'waiting', 'done', 'failed']),
  reason: z.string().nullable(),
  reasonPhrase: Phrase.optional(),
  saved: z.int(),
  /** Frames that came while the disk was busy with earlier ones. */
  skipped: z.int(),
  /** What counts against the limit. */
  bytes: z.int(),
});
export type Recording = z.infer<typeof Recording>;

export const Collection = z.object({
  name: z.string(),
  images: z.int(),
  bytes: z.int(),
  /** The recording into it that is under way, or the last since the station started. */
  recording: Recording.nullable(),
});
export type Collection = z.infer<typeof Collection>;

const Reference = z.object({
  /** Counts up for each camera. The highest is the one in use. */
  number: z.int(),
  taken: z.string(),
  /** The revision at which it became the reference. */
  revision: z.int(),
});

const OneReference = OneDevice.extend({ number: z.int().min(0).optional() });

export const recordingCalls = {
  'collections.list': call({
    summary: 'List the collections of images, with their recordings',
    role: 'viewer',
    http: 'GET /api/v1/collections',
    input: NoInput,
    output: z.array(Collection),
  }),
  'collections.record': call({
    summary: 'Start to record a camera into a collection. A megabyte is 1,000,000 bytes',
    role: 'engineer',
    http: 'POST /api/v1/collections/:name/recording',
    input: OneCollection.extend({
      deviceId: DeviceId,
      limitMb: z.number().min(0.01).max(10_000_000).default(100),
      permanent: z.boolean().default(false),
    }),
    output: Done,
  }),
  'collections.stop': call({
    summary: 'Stop the recording into a collection',
    role: 'engineer',
    http: 'DELETE /api/v1/collections/:name/recording',
    input: OneCollection,
    output: Done,
  }),
  'collections.add': call({
    summary: 'Add an uploaded image to a collection, which is created if absent',
    role: 'engineer',
    http: 'POST /api/v1/collections/:name/images',
    input: OneCollection.extend({ upload: TransferId }),
    output: z.object({ file: z.string() }),
  }),
  'collections.players': call({
    summary: 'List the recipes that play a collection, in their last revision or their draft',
    role: 'viewer',
    http: 'GET /api/v1/collections/:name/recipes',
    input: OneCollection,
    output: z.array(z.object({ id: z.string(), title: z.string() })),
  }),
  'collections.delete': call({
    summary: 'Delete a collection with all its images',
    role: 'engineer',
    http: 'DELETE /api/v1/collections/:name',
    input: OneCollection,
    output: Done,
  }),
  'references.get': call({
    summary: "Tell when a camera's reference image was taken, or null if it has none",
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/reference',
    input: OneDevice,
    output: Reference.nullable(),
  }),
  'references.list': call({
    summary: 'List the reference images that a camera has had, the one in use first',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/references',
    input: OneDevice,
    output: z.array(Reference),
  }),
  'references.image': call({
    summary:
      "Get a camera's reference image as a PNG, at full size and depth, or an earlier one by its number",
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/reference/image',
    input: OneReference,
    output: z.instanceof(Uint8Array),
    produces: 'image/png',
  }),
  'references.thumbnail': call({
    summary:
      "Get a small picture from a recipe's first camera as Base64, or null if it has not run here",
    role: 'viewer',
    http: 'GET /api/v1/recipes/:id/thumbnail',
    input: z.strictObject({ id: z.string() }),
    output: z.object({ jpeg: z.string() }).nullable(),
  }),
  'references.take': call({
    summary:
      "Make a camera's newest frame its reference image, or an earlier reference by its number",
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/reference',
    input: OneReference,
    output: Done,
  }),
};
