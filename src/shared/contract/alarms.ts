import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, Done, NoInput } from './call.ts';

export const Priority = z.enum(['high', 'medium', 'low']);
export type Priority = z.infer<typeof Priority>;

export const Alarm = z.object({
  /** The same each time that this condition comes. */
  key: z.string(),
  /** Of all alarms of its sort, such as `camera-lost`. */
  kind: z.string(),
  priority: Priority,
  /** The device's name, or null for the station. */
  source: z.string().nullable(),
  deviceId: z.string().nullable(),
  message: z.string(),
  messagePhrase: Phrase.optional(),
  /** What to do about it. */
  advice: z.string(),
  advicePhrase: Phrase.optional(),
  raised: z.string(),
  /** `cleared`: the condition has gone, and nobody has acknowledged it. */
  state: z.enum(['unacknowledged', 'acknowledged', 'cleared', 'shelved']),
  active: z.boolean(),
  shelvedUntil: z.string().nullable(),
});
export type Alarm = z.infer<typeof Alarm>;

export const AlarmEvent = Alarm.pick({
  key: true,
  priority: true,
  source: true,
  message: true,
  messagePhrase: true,
}).extend({
  id: z.int(),
  time: z.string(),
  event: z.enum(['raised', 'cleared', 'acknowledged', 'shelved', 'unshelved']),
  user: z.string().nullable(),
});
export type AlarmEvent = z.infer<typeof AlarmEvent>;

export const alarmCalls = {
  'alarms.list': call({
    summary: 'List the alarms, the most urgent first',
    role: 'viewer',
    http: 'GET /api/v1/alarms',
    input: NoInput,
    output: z.array(Alarm),
  }),
  'alarms.history': call({
    summary: 'List what has happened to alarms, newest first. `before` takes an id',
    role: 'viewer',
    http: 'GET /api/v1/alarms/history',
    input: z.strictObject({
      before: z.int().optional(),
      limit: z.int().min(1).max(1000).default(100),
    }),
    output: z.array(AlarmEvent),
  }),
  'alarms.acknowledge': call({
    summary: 'Acknowledge alarms',
    role: 'operator',
    http: 'POST /api/v1/alarms/acknowledge',
    input: z.strictObject({ keys: z.array(z.string()).min(1).max(1000) }),
    output: Done,
  }),
  'alarms.shelve': call({
    summary: 'Keep an alarm out of sight for up to a day. 0 brings it back',
    role: 'operator',
    http: 'POST /api/v1/alarms/shelve',
    input: z.strictObject({ key: z.string(), minutes: z.number().min(0).max(1440) }),
    output: Done,
  }),
};
