import { z } from 'zod';
import { call, Done } from './call.ts';
import { DeviceId, OneDevice } from './devices.ts';

export const FeatureValue = z.union([z.number(), z.string(), z.boolean()]);
export type FeatureValue = z.infer<typeof FeatureValue>;

/** A feature as the camera holds it now. Limits and locks move when other features change. */
export const Feature = z.object({
  name: z.string(),
  title: z.string(),
  type: z.enum(['integer', 'float', 'enumeration', 'boolean', 'string']),
  value: FeatureValue,
  unit: z.string().optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  /** Valid values are `min + n * step`. */
  step: z.number().optional(),
  choices: z.array(z.string()).optional(),
  /** Why the feature cannot be written now. */
  locked: z.string().optional(),
});
export type Feature = z.infer<typeof Feature>;

/** Something an operator can have a camera do. It is no part of the recipe. */
export const CameraCommand = z.object({
  /** The Run screen knows `trigger`, `pause`, `resume`, `previous` and `next` by name. */
  name: z.string(),
  title: z.string(),
});
export type CameraCommand = z.infer<typeof CameraCommand>;

export const CameraState = z.object({
  features: z.array(Feature),
  /** Those that can be run now. */
  commands: z.array(CameraCommand),
  /** Why no frames are due, if none are. */
  waiting: z.enum(['trigger', 'paused', 'ended']).nullable(),
  /** The expected time between frames, where known. An image much older than this is stale. */
  frameIntervalMs: z.number().nullable(),
});
export type CameraState = z.infer<typeof CameraState>;

export const FolderListing = z.object({
  /** Absolute, on the station's machine. */
  path: z.string(),
  parent: z.string().nullable(),
  folders: z.array(z.object({ name: z.string(), path: z.string() })),
  imageCount: z.int(),
});
export type FolderListing = z.infer<typeof FolderListing>;

export const cameraCalls = {
  'cameras.state': call({
    summary: 'Get the features and commands of a running camera',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId',
    input: OneDevice,
    output: CameraState,
  }),
  'cameras.command': call({
    summary: 'Run one of the commands that a camera offers, such as `trigger` or `pause`',
    role: 'operator',
    http: 'POST /api/v1/cameras/:deviceId/commands/:command',
    input: z.strictObject({ deviceId: DeviceId, command: z.string() }),
    output: Done,
  }),
  'cameras.snapshot': call({
    summary: 'Get the newest frame of a camera as a PNG, at full size and depth',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/snapshot',
    input: OneDevice,
    output: z.instanceof(Uint8Array),
    produces: 'image/png',
  }),
  'folders.list': call({
    summary: 'List the folders in a folder of the station, to choose one with images',
    role: 'engineer',
    http: 'GET /api/v1/folders',
    input: z.strictObject({ path: z.string().default('') }),
    output: FolderListing,
  }),
};
