import { z } from 'zod';
import { Region } from '../frames.ts';
import { Phrase } from '../phrase.ts';
import { call, Done, NoInput } from './call.ts';
import { DeviceId, OneDevice } from './devices.ts';
import { TransferId } from './transfers.ts';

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

export const visibilities = ['Beginner', 'Expert', 'Guru'] as const;

/** What never changes about a feature: an entry of the camera's tree. */
export interface FeatureNode {
  name: string;
  /** Set if the camera itself has an older name for it, such as `ExposureTimeAbs`. */
  ownName?: string | undefined;
  title: string;
  description: string;
  type: 'integer' | 'float' | 'enumeration' | 'boolean' | 'string' | 'command';
  visibility: 'Beginner' | 'Expert' | 'Guru';
  /** The titles of its categories, outermost first. */
  category: string[];
  /** Its selectors, outermost first. It has a value for each of theirs, named as `Gain[Red]`. */
  selectedBy: string[];
  /** Set if it is a selector. `usual` is the value that a bare name such as `Gain` stands for. */
  selector?:
    | { usual: string; choices?: string[] | undefined; max?: number | undefined }
    | undefined;
  /** The numbers behind an enumeration's names. */
  entries?: Record<string, number> | undefined;
  /** What other features must hold for this one to be in force. A recipe that sets it sets them too. */
  requires?: Record<string, number | string | boolean> | undefined;
}

const featureNodeSchema: z.ZodType<FeatureNode, FeatureNode> = z.object({
  name: z.string(),
  ownName: z.string().optional(),
  title: z.string(),
  description: z.string(),
  type: z.enum([...Feature.shape.type.options, 'command']),
  visibility: z.enum(visibilities),
  category: z.array(z.string()),
  selectedBy: z.array(z.string()),
  selector: z
    .object({
      usual: z.string(),
      choices: z.array(z.string()).optional(),
      max: z.number().optional(),
    })
    .optional(),
  entries: z.record(z.string(), z.number()).optional(),
  requires: z.record(z.string(), FeatureValue).optional(),
});

/** Since the camera was connected. */
export const CameraStatistics = z.object({
  complete: z.int(),
  /** Frames that came damaged or could not be decoded. None of them was passed on. */
  failed: z.int(),
  /** Frames that the camera took and that never came, or found no room. */
  missed: z.int(),
  resentPackets: z.int(),
});
export type CameraStatistics = z.infer<typeof CameraStatistics>;

/** A camera that answered a search. What is not known of it is empty. */
export interface FoundCamera {
  /** Its driver's name for it. */
  id: string;
  vendor: string;
  model: string;
  serial: string;
  /** Such as `GigEVision`. */
  protocol: string;
  address: string;
  /** The MAC address, or the USB GUID. */
  physicalId: string;
  /** Why it cannot be reached, though it was found. */
  problem: string | null;
}

const foundCameraSchema: z.ZodType<FoundCamera, FoundCamera> = z.object({
  id: z.string(),
  vendor: z.string(),
  model: z.string(),
  serial: z.string(),
  protocol: z.string(),
  address: z.string(),
  physicalId: z.string(),
  problem: z.string().nullable(),
});

/** Checks the name of a feature in params, such as `Gain` or `Gain[Red]`. */
export const FeatureName = z
  .string()
  .max(200)
  .regex(/^[\w[\]]+$/, 'A feature is named with letters, digits, _, [ and ]');
const SerialOrAddress = z.string().trim().min(1).max(200);
const CameraUse = z.object({ recipeId: z.string(), title: z.string(), device: z.string() });

/** Something an operator can have a camera do. It is no part of the recipe. */
export const CameraCommand = z.object({
  /** The Run screen knows `trigger`, `pause`, `resume`, `previous` and `next` by name. */
  name: z.string(),
  title: z.string(),
});
export type CameraCommand = z.infer<typeof CameraCommand>;

export const CameraState = z.object({
  /** The usual ones, and all that a recipe has set. */
  features: z.array(Feature),
  /** Those that can be run now. */
  commands: z.array(CameraCommand),
  /** Why no frames are due, if none are. */
  waiting: z.enum(['trigger', 'paused', 'ended']).nullable(),
  /** The expected time between frames, where known. An image much older than this is stale. */
  frameIntervalMs: z.number().nullable(),
  /** Where known: what the camera's link carries, and on GigE Vision the size of its packets. */
  link: z
    .object({
      bytesPerSecond: z.number(),
      packetSize: z.int().optional(),
      /** The station's end, which cameras may share: a network interface or a USB bus. */
      port: z.object({ name: z.string(), bytesPerSecond: z.number() }).optional(),
      /** The bytes a second that other running cameras send through that port. The station fills it in. */
      usedByOthers: z.number().optional(),
    })
    .optional(),
});
export type CameraState = z.infer<typeof CameraState>;

/** Something in a vendor's settings file that does not go into the recipe. */
export const SkippedSetting = z.object({
  name: z.string(),
  cause: z.enum(['lacking', 'refused', 'read-only', 'link', 'start-up', 'table', 'idle']),
  reason: z.string(),
  reasonPhrase: Phrase,
});
export type SkippedSetting = z.infer<typeof SkippedSetting>;

export const SettingChange = z.object({
  name: z.string(),
  title: z.string(),
  unit: z.string().optional(),
  /** Null for a feature that is not available now. */
  from: FeatureValue.nullable(),
  to: FeatureValue,
  /** Why the camera may end up with another value. */
  doubt: Phrase.optional(),
});
export type SettingChange = z.infer<typeof SettingChange>;

export const SettingsPreview = z.object({
  changes: z.array(SettingChange),
  /** How many features hold the file's value already. */
  unchanged: z.int(),
  skipped: z.array(SkippedSetting),
  /** How the triggering would change, if it would. */
  trigger: Phrase.nullable(),
  /** To set in the params: the changes, and the unchanged features that the params do not hold. */
  features: z.record(z.string(), FeatureValue),
  /** To take out of the params, since the file sets them in another unit or switches them off. */
  unset: z.array(z.string()),
});
export type SettingsPreview = z.infer<typeof SettingsPreview>;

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
  'cameras.tree': call({
    summary: 'List all the features of a running camera, without their values',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/tree',
    input: OneDevice,
    output: z.array(featureNodeSchema),
  }),
  'cameras.features': call({
    summary: 'Read features of a running camera. Those that are not available now are left out',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/features',
    /** `names` has commas between them. */
    input: z.strictObject({ deviceId: DeviceId, names: z.string().max(20_000) }),
    output: z.array(Feature),
  }),
  'cameras.execute': call({
    summary: 'Run a command of the feature tree, such as `TimestampReset`',
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/features/:name',
    input: z.strictObject({ deviceId: DeviceId, name: FeatureName }),
    output: Done,
  }),
  'cameras.statistics': call({
    summary: 'Get the counts of complete, failed and missed frames and of resent packets',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/statistics',
    input: OneDevice,
    output: CameraStatistics,
  }),
  'cameras.findExposure': call({
    summary: 'Try exposures until the highlights are just below white. The recipe stays as it is',
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/find-exposure',
    input: z.strictObject({ deviceId: DeviceId, area: Region.nullable().default(null) }),
    output: z.object({ exposureUs: z.number(), outcome: z.enum(['good', 'dark', 'bright']) }),
  }),
  'cameras.previewSettings': call({
    summary: 'Tell what a settings file of pylon, MVS, Galaxy or Vimba X would change on a camera',
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/settings-preview',
    audited: false,
    input: z.strictObject({ deviceId: DeviceId, upload: TransferId }),
    output: SettingsPreview,
  }),
  'cameras.exportSettings': call({
    summary: 'Get the features of a running camera as a GenApi persistence file (.pfs)',
    role: 'viewer',
    http: 'GET /api/v1/cameras/:deviceId/settings',
    input: OneDevice,
    output: z.string(),
    produces: 'text/plain',
  }),
  'cameras.discover': call({
    summary: 'Look for GigE Vision and USB3 Vision cameras. It broadcasts on every network',
    role: 'engineer',
    http: 'POST /api/v1/camera-search',
    audited: false,
    input: NoInput,
    output: z.array(foundCameraSchema),
  }),
  'cameras.examine': call({
    summary: 'Read every feature of a GenICam camera that no device has',
    role: 'engineer',
    http: 'POST /api/v1/hardware/:camera/examine',
    audited: false,
    input: z.strictObject({ camera: SerialOrAddress }),
    output: z.object({ tree: z.array(featureNodeSchema), features: z.array(Feature) }),
  }),
  'cameras.grab': call({
    summary: 'Take one image, as a PNG, with a GenICam camera that no device has',
    role: 'engineer',
    http: 'POST /api/v1/hardware/:camera/grab',
    input: z.strictObject({
      camera: SerialOrAddress,
      features: z.record(FeatureName, FeatureValue).default({}),
    }),
    output: z.instanceof(Uint8Array),
    produces: 'image/png',
  }),
  'cameras.uses': call({
    summary: 'List the devices, in all recipes, that use the same camera as this one',
    role: 'engineer',
    http: 'GET /api/v1/cameras/:deviceId/uses',
    input: OneDevice,
    output: z.array(CameraUse),
  }),
  'cameras.replace': call({
    summary: "Put another camera in the place of this device's, as a new revision of each recipe",
    role: 'engineer',
    http: 'POST /api/v1/cameras/:deviceId/replace',
    input: z.strictObject({ deviceId: DeviceId, camera: SerialOrAddress }),
    output: z.array(CameraUse),
  }),
  'folders.list': call({
    summary: 'List the folders in a folder of the station, to choose one with images',
    role: 'engineer',
    http: 'GET /api/v1/folders',
    input: z.strictObject({ path: z.string().default('') }),
    output: FolderListing,
  }),
};
