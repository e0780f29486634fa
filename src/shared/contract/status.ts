import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, Done, NoInput } from './call.ts';
import { DeviceStatus } from './devices.ts';

/** Something wrong with the station itself, shown for as long as it lasts. */
export const Notice = z.object({
  id: z.string(),
  severity: z.enum(['warning', 'error']),
  message: z.string(),
  messagePhrase: Phrase.optional(),
  since: z.string(),
});
export type Notice = z.infer<typeof Notice>;

const RecipeLabel = z.object({ id: z.string(), title: z.string(), number: z.int().nullable() });

export const StationStatus = z.object({
  name: z.string(),
  version: z.string(),
  /** `degraded`: a device has failed. `idle`: no recipe is active, or it has no devices. */
  state: z.enum(['starting', 'running', 'switching', 'degraded', 'idle', 'stopped']),
  activeRecipe: RecipeLabel.extend({
    /** Whether the devices run changes that are not committed. A draft that is held back is none. */
    hasDraft: z.boolean(),
    /** Whether edits wait for their commit, while the devices run the last revision. */
    heldBack: z.boolean(),
  }).nullable(),
  /** The recipe being switched to, while a switch is under way. */
  requestedRecipe: RecipeLabel.nullable(),
  /** The active recipe's devices, in its order. */
  devices: z.array(DeviceStatus),
  /** Errors first, then the newest first. */
  notices: z.array(Notice),
});
export type StationStatus = z.infer<typeof StationStatus>;

/** A damaged store that has been set aside and waits for a decision. */
export const Recovery = z.object({
  reason: z.string(),
  setAsideAs: z.string(),
  /** The last good backup, if there is one. */
  backup: z.object({ file: z.string(), created: z.string() }).nullable(),
});
export type Recovery = z.infer<typeof Recovery>;

export const statusCalls = {
  'station.status': call({
    summary: 'Get the state of the station, its active recipe and its devices',
    role: 'viewer',
    http: 'GET /api/v1/station',
    input: NoInput,
    output: StationStatus,
  }),
  'station.health': call({
    summary: 'Tell whether the station and all its devices are well',
    role: 'anyone',
    http: 'GET /api/health',
    input: NoInput,
    output: z.object({ status: z.enum(['ok', 'degraded']), version: z.string() }),
  }),
  'station.time': call({
    summary: "Get the station's clock",
    role: 'anyone',
    http: 'GET /api/time',
    input: NoInput,
    output: z.object({ utc_now: z.string() }),
  }),
  'store.recovery': call({
    summary: 'Get the damaged store that waits for a decision, or null',
    role: 'viewer',
    http: 'GET /api/v1/store/recovery',
    input: NoInput,
    output: Recovery.nullable(),
  }),
  'store.recover': call({
    summary: 'After damage, restore the last good backup or go on with the new store',
    role: 'technician',
    http: 'POST /api/v1/store/recovery',
    input: z.strictObject({ choice: z.enum(['restore', 'start-empty']) }),
    output: Done,
  }),
};
