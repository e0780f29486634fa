import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, Done, NoInput } from './call.ts';
import { Outcome, PartText } from './inspection.ts';
import { JobId } from './jobs.ts';
import { Download } from './transfers.ts';

/** One part, as one inspection judged it. */
export const PartResult = Outcome.extend({
  /** When its image was taken. */
  time: z.string(),
  recipeId: z.string(),
  revision: z.int(),
  /** Whether a draft on that revision was running. */
  draft: z.boolean(),
  deviceId: z.string(),
  inspection: z.string(),
  /** From the trigger, or the image's arrival, to the verdict. */
  cycleMs: z.number(),
  /** As a PLC gave it. */
  partId: z.int().nullable(),
  /** The text that came with its trigger, if one did. */
  sentText: z.string().optional(),
});
export type PartResult = z.infer<typeof PartResult>;

/** A stored result. In a list, a part is shown by its first reject, or else its first result. */
export const ResultRow = PartResult.omit({ tools: true, shapes: true }).extend({
  id: z.int(),
  hasImage: z.boolean(),
  batchId: z.int(),
  /** The batch's name, if it has one. */
  batch: z.string().nullable(),
  /** All codes and print that were read: in a list on the whole part, and else by this inspection. */
  texts: z.array(PartText).optional(),
  /** All results of the part, with this one. */
  inspections: z.array(
    z.object({ id: z.int(), deviceId: z.string(), inspection: z.string(), pass: z.boolean() }),
  ),
});
export type ResultRow = z.infer<typeof ResultRow>;

export const StoredResult = ResultRow.extend({
  ...Outcome.pick({ tools: true, shapes: true }).shape,
  /** Set while its image is still being stored. */
  awaitsImage: z.boolean().optional(),
});
export type StoredResult = z.infer<typeof StoredResult>;

const Time = z.iso.datetime({ offset: true });

export const ResultFilter = z.strictObject({
  recipeId: z.string().optional(),
  verdict: z.enum(['pass', 'fail']).optional(),
  /** The English sentence. */
  fault: z.string().optional(),
  /** A fault's key and values, as `results.faults` gives them. */
  faultId: z.int().optional(),
  batchId: z.int().optional(),
  /** All batches with this name. */
  batch: z.string().max(100).optional(),
  /** Any time of the shift in which the parts began. Without shifts, a day is one. */
  shift: Time.optional(),
  /** An inspection's name or device id. Its results then stand in the place of the parts. */
  inspection: z.string().max(200).optional(),
  /** A part of the code that was read. */
  code: z.string().max(200).optional(),
  /** A part of any code or print that was read, or of the text that was sent. Spaces do not count. */
  text: z.string().max(200).optional(),
  from: Time.optional(),
  to: Time.optional(),
});
export type ResultFilter = z.infer<typeof ResultFilter>;

export const Counts = z.object({
  recipeId: z.string(),
  deviceId: z.string(),
  total: z.int(),
  passed: z.int(),
  failed: z.int(),
  last: ResultRow.pick({
    id: true,
    time: true,
    pass: true,
    reason: true,
    reasonPhrase: true,
    code: true,
    cycleMs: true,
  }),
  meanCycleMs: z.number(),
});
export type Counts = z.infer<typeof Counts>;

/** Of whole parts. A part's cycle time is that of its slowest inspection. */
export const PartCounts = Counts.omit({ deviceId: true });
export type PartCounts = z.infer<typeof PartCounts>;

/** What is counted together: a shift, or a batch that an operator began. */
export const Period = z.object({
  since: z.string(),
  batch: z.string().nullable(),
  batchId: z.int(),
  /** For each inspection. */
  counts: z.array(Counts),
  /** For each recipe. */
  parts: z.array(PartCounts),
  /** The part that was judged last since the station's start, whichever batch it counts in. */
  newest: PartCounts.pick({ recipeId: true, last: true })
    .extend({
      /** How long ago it was judged when this answer was made. No clock has a say in it. */
      ageMs: z.number().optional(),
    })
    .optional(),
});
export type Period = z.infer<typeof Period>;

export const Trend = z.object({
  /** The measurements that the results have, such as `Bore.diameter`. Each is of one recipe. */
  available: z.array(
    z.object({
      key: z.string(),
      title: z.string(),
      unit: z.string(),
      recipeId: z.string().optional(),
    }),
  ),
  key: z.string().nullable(),
  /** The oldest first, each with the limits that it was judged by. */
  points: z.array(
    z.object({
      id: z.int(),
      time: z.number(),
      value: z.number(),
      min: z.number().nullable(),
      max: z.number().nullable(),
    }),
  ),
  mean: z.number().nullable(),
  deviation: z.number().nullable(),
  /** Against the newest limits. Null without a limit or without spread. */
  cpk: z.number().nullable(),
});
export type Trend = z.infer<typeof Trend>;

const OneResult = z.strictObject({ id: z.int() });

export const resultCalls = {
  'results.period': call({
    summary:
      'Get the counts of the shift or batch, for each recipe and inspection that has run in it',
    role: 'viewer',
    http: 'GET /api/v1/period',
    input: NoInput,
    output: Period,
  }),
  'results.periods': call({
    summary:
      'List the recent shifts and batches. The one that is counted comes first, then the newest',
    role: 'viewer',
    http: 'GET /api/v1/periods',
    input: NoInput,
    output: z.array(
      z.object({
        from: z.string(),
        to: z.string().nullable(),
        batch: z.string().nullable(),
        /** Null for a shift, whose filter is `shift`. */
        batchId: z.int().nullable(),
      }),
    ),
  }),
  'results.tally': call({
    summary:
      'Count the parts of each recipe in slots of time, from `origin` in milliseconds since 1970',
    role: 'viewer',
    http: 'GET /api/v1/result-tally',
    input: ResultFilter.extend({ origin: z.int(), slotMs: z.int().min(60_000) }),
    output: z.array(
      z.object({ recipeId: z.string(), slot: z.int(), total: z.int(), failed: z.int() }),
    ),
  }),
  'results.newBatch': call({
    summary: 'Begin to count from zero',
    role: 'operator',
    http: 'POST /api/v1/period',
    input: z.strictObject({ batch: z.string().trim().max(100).default('') }),
    output: Done,
  }),
  'results.list': call({
    summary: 'List parts, newest first. `before` takes the `next` of a page',
    role: 'viewer',
    http: 'GET /api/v1/results',
    input: ResultFilter.extend({
      before: z
        .string()
        .regex(/^\d+-\d+$/)
        .optional(),
      limit: z.int().min(1).max(1000).default(50),
    }),
    output: z.object({ results: z.array(ResultRow), next: z.string().nullable() }),
  }),
  'results.get': call({
    summary: 'Get a result with its measurements and, if it has an image, its overlay',
    role: 'viewer',
    http: 'GET /api/v1/results/:id',
    input: OneResult,
    output: StoredResult,
  }),
  'results.image': call({
    summary: "Get a result's image as a PNG, at full size and depth",
    role: 'viewer',
    http: 'GET /api/v1/results/:id/image',
    input: OneResult,
    output: z.instanceof(Uint8Array),
    produces: 'image/png',
  }),
  'results.thumbnail': call({
    summary: "Get a result's image as a small JPEG",
    role: 'viewer',
    http: 'GET /api/v1/results/:id/thumbnail',
    input: OneResult,
    output: z.instanceof(Uint8Array),
    produces: 'image/jpeg',
  }),
  'results.trend': call({
    summary: 'Get one measurement of the newest results, with its spread',
    role: 'viewer',
    http: 'GET /api/v1/result-trend',
    input: ResultFilter.extend({
      key: z.string().optional(),
      limit: z.int().min(2).max(10_000).default(500),
    }),
    output: Trend,
  }),
  'results.faults': call({
    summary: 'Count the parts, and rank the reasons of the rejects',
    role: 'viewer',
    http: 'GET /api/v1/result-faults',
    input: ResultFilter,
    output: z.object({
      total: z.int(),
      faults: z.array(
        z.object({ fault: z.string(), faultPhrase: Phrase, faultId: z.int(), count: z.int() }),
      ),
    }),
  }),
  'results.export': call({
    summary: 'Make a download of parts as CSV, oldest first',
    role: 'engineer',
    http: 'POST /api/v1/result-exports',
    input: ResultFilter.extend({
      /** For an Excel that expects `1,5` and semicolons. */
      decimalComma: z.boolean().default(false),
      job: JobId.optional(),
    }),
    output: Download,
  }),
};
