import { z } from 'zod';
import { Pose, Shape } from '../areas.ts';
import { OutputKind, ShownFigure } from '../figures.ts';
import { Phrase } from '../phrase.ts';
import { call, Done, NoInput } from './call.ts';
import { DeviceId, OneDevice } from './devices.ts';
import { ImportChoices } from './exchange.ts';
import { JobId } from './jobs.ts';
import { VariableValue } from './library.ts';
import { EditStep, Name } from './recipes.ts';
import { TransferId } from './transfers.ts';

export const Measurement = z.object({
  /** `diameter`; and as people read it, `Diameter`. */
  name: z.string(),
  title: z.string(),
  /** Null where the tool could not measure it. */
  value: z.number().nullable(),
  unit: z.string(),
  min: z.number().nullable(),
  max: z.number().nullable(),
  pass: z.boolean(),
});
export type Measurement = z.infer<typeof Measurement>;

/** What a tool made of one of its places, or of one of several parts. */
export const PlaceOutcome = z.object({
  /** The numbers of the parts that it lies on, if several were found, and then its own if the tool is repeated. */
  at: z.array(z.int()),
  pass: z.boolean(),
  /** By the names of the tool's measurements. */
  values: z.record(z.string(), z.number().nullable()),
  text: z.string().optional(),
  /** In pixels, by the names of the tool's outputs. They are not stored. */
  figures: z.record(z.string(), ShownFigure).optional(),
});
export type PlaceOutcome = z.infer<typeof PlaceOutcome>;

/** Of a tool with several places, all but `places` is of the first that failed, or else of the first. */
export const ToolOutcome = z.object({
  id: z.string(),
  name: z.string(),
  pass: z.boolean(),
  reason: z.string().nullable(),
  reasonPhrase: Phrase.optional(),
  measurements: z.array(Measurement),
  text: z.string().optional(),
  /** Each thing that it read, as texts by name, such as `text`, `symbology` and `lot`. */
  reads: z.array(z.record(z.string(), z.string())).optional(),
  /** Each place of a tool that is repeated, that runs on several parts, or that has found several. */
  places: z.array(PlaceOutcome).optional(),
  /** Where its region lay: at its first place, on the part that lies most nearly as taught. What follows is not stored. */
  pose: Pose.optional(),
  /** Where the part lay before this tool located it anew. Its search region is drawn there. */
  givenPose: Pose.optional(),
  /** The measurements of each part that it has located. */
  instances: z.array(PlaceOutcome.shape.values).optional(),
  /** In pixels, by the names of its outputs. */
  figures: PlaceOutcome.shape.figures,
  /** How long it took, over all its places. */
  ms: z.number().optional(),
  /** For the engineer who sets it up. */
  warnings: z.array(Phrase).optional(),
});
export type ToolOutcome = z.infer<typeof ToolOutcome>;

/** A code or some print that was read on a part. */
export const PartText = z.object({
  /** The name of the tool that read it. */
  tool: z.string(),
  /** The numbers of its place, if the tool has several. */
  at: z.array(z.int()).optional(),
  text: z.string(),
});
export type PartText = z.infer<typeof PartText>;

export const LONGEST_SENT_TEXT = 1000;
/** What a PLC sends with a part, such as the print that it should bear. */
export const SentText = z.string().max(LONGEST_SENT_TEXT);

/** `limit` and `tool` are faults of the part. With the others it could not be judged. */
export const Cause = z.enum([
  'limit',
  'tool',
  'not-located',
  'error',
  'timeout',
  'lost-frame',
  'overrun',
]);
export type Cause = z.infer<typeof Cause>;

export const Outcome = z.object({
  pass: z.boolean(),
  cause: Cause.nullable(),
  /** Of the first tool that failed, such as `Bore diameter 12.31 mm, limit 12.20`. */
  reason: z.string().nullable(),
  /** The same for all parts that fail in one way, such as `Bore diameter too high`. */
  fault: z.string().nullable(),
  /** The reason and the fault of a reject as keys with values. */
  reasonPhrase: Phrase.optional(),
  faultPhrase: Phrase.optional(),
  /** The first code that a tool has read. Print is no code. */
  code: z.string().nullable(),
  /** Tools after a part that was not located, or after an error, are not run and not listed. */
  tools: z.array(ToolOutcome),
  shapes: z.array(Shape),
});
export type Outcome = z.infer<typeof Outcome>;

/** `result:ID`, `known:ID` or `collection:NAME/PATH`. */
export const ImageRef = z.string().max(1000);
/** What an example shows, such as the name of its colour. Most tools take no notice of it. */
const ExampleName = z.string().trim().min(1).max(60);
export const Label = z.enum(['good', 'bad']);
export type Label = z.infer<typeof Label>;

const Verdict = Outcome.pick({ pass: true, reason: true, reasonPhrase: true });

/** What all inspections made of one trigger. */
export const PartReport = Outcome.pick({
  pass: true,
  cause: true,
  reason: true,
  reasonPhrase: true,
  code: true,
}).extend({
  /** Of the stored result that decided: the first reject, or else the first. 0 if there is none. */
  resultId: z.int(),
  partId: z.int().nullable(),
  /** The measurements that the inspections' `outputs` choose. Null is one that was not measured. */
  outputs: z.array(z.number().nullable()),
  /** All codes and print that were read, one inspection after the other. */
  texts: z.array(PartText).optional(),
});
export type PartReport = z.infer<typeof PartReport>;

export const TriedImage = z.object({
  image: ImageRef,
  name: z.string(),
  known: Label.nullable(),
  /** Null for an inspection that has not been committed. */
  committed: Verdict.nullable(),
  draft: Verdict,
  /** A small JPEG as Base64. */
  thumbnail: z.string().nullable(),
});
export type TriedImage = z.infer<typeof TriedImage>;

export const StoredImage = TriedImage.omit({ committed: true, draft: true });
export type StoredImage = z.infer<typeof StoredImage>;

export const isWrong = ({ known, draft }: Pick<TriedImage, 'known' | 'draft'>): boolean =>
  known !== null && draft.pass !== (known === 'good');
export const isChanged = ({ committed, draft }: TriedImage): boolean =>
  committed !== null && committed.pass !== draft.pass;
export const isNotable = (image: TriedImage): boolean => isChanged(image) || isWrong(image);

/** A change of what a recipe runs, each with the input of the call that makes it. */
const ProposedChange = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('draft'), id: z.string() }),
  z.strictObject({ kind: z.literal('revision'), id: z.string(), revision: z.int().min(1) }),
  z.strictObject({ kind: z.literal('variable'), name: Name, value: VariableValue }),
  ImportChoices.extend({ kind: z.literal('import'), upload: TransferId }),
  z.strictObject({ kind: z.literal('undo'), importId: z.int() }),
]);
export type ProposedChange = z.input<typeof ProposedChange>;

/** The recipe's title and the inspection's name. */
const Whose = z.object({ recipe: z.string(), device: z.string() });

export const ChangeFindings = z.object({
  /** The known images that would get the wrong verdict, which is in `draft`, or cannot be read. */
  wrong: z.array(TriedImage.omit({ committed: true }).extend(Whose.shape)),
  /** What would no longer fit a camera's binning, decimation, offset, size or flip. */
  misfits: z.array(Whose.extend({ message: z.string(), messagePhrase: Phrase })),
});
export type ChangeFindings = z.infer<typeof ChangeFindings>;

export const ToolJob = z.enum(['locate', 'measure', 'presence', 'read', 'surface', 'logic']);
export type ToolJob = z.infer<typeof ToolJob>;

/** Only while these params have one of these values. Null is one that is not set. */
const When = z.record(z.string(), z.array(z.json())).optional();

export const ToolInfo = z.object({
  type: z.string(),
  title: z.string(),
  description: z.string(),
  teaches: z.enum(['one', 'many']).nullable(),
  /** Its taught images can be listed, and removed one by one. */
  keepsExamples: z.boolean().optional(),
  /** Whether the regions of later tools follow what it finds. */
  locates: z.boolean(),
  /** The shapes that its region may have. The first is the usual one. */
  shapes: z.array(z.enum(['rectangle', 'circle', 'line'])),
  /** JSON Schema of one entry of an inspection's `tools`. */
  schema: z.record(z.string(), z.unknown()),
  measurements: z.array(
    z.object({
      name: z.string(),
      title: z.string(),
      unit: z.string().nullable(),
      when: When,
    }),
  ),
  /** The heading under which it is offered. */
  job: ToolJob.optional(),
  /** The params to give a tool that is added, where they differ from the schema's defaults. */
  initialParams: z.record(z.string(), z.json()).optional(),
  /** What later tools can take from it, beside its measurements. */
  outputs: z
    .array(z.object({ name: z.string(), title: z.string(), kind: OutputKind, when: When }))
    .optional(),
});
export type ToolInfo = z.infer<typeof ToolInfo>;

export const inspectionCalls = {
  'inspection.state': call({
    summary: 'Tell whether inspection is paused, and whether a PLC gives the triggers',
    role: 'viewer',
    http: 'GET /api/v1/inspection',
    input: NoInput,
    output: z.object({ paused: z.boolean(), external: z.boolean() }),
  }),
  'inspection.pause': call({
    summary: 'Pause or resume. While it is paused, only a manual trigger inspects',
    role: 'operator',
    http: 'PUT /api/v1/inspection/paused',
    input: z.strictObject({ paused: z.boolean() }),
    output: Done,
  }),
  'inspection.trigger': call({
    summary: 'Inspect one part with every inspection of the active recipe',
    role: 'operator',
    http: 'POST /api/v1/inspection/trigger',
    input: z.strictObject({
      partId: z.uint32().optional(),
      /** It is stored with the part, and a tool can compare the print with it. */
      text: SentText.optional(),
      /** Where an inspection is of parts at rest, waits until the part lies still, or refuses. */
      waitForRest: z.boolean().default(false),
    }),
    output: PartReport,
  }),
  'inspection.tools': call({
    summary: 'List the kinds of tools',
    role: 'viewer',
    http: 'GET /api/v1/inspection/tools',
    input: NoInput,
    output: z.array(ToolInfo),
  }),
  'inspection.judge': call({
    summary:
      'Judge an uploaded image by the last revision of a recipe, or by one tool. Nothing is stored',
    role: 'engineer',
    http: 'POST /api/v1/inspection/judge',
    audited: false,
    input: z.strictObject({
      upload: TransferId,
      recipeId: z.string().optional(),
      /** The name of one of the recipe's inspections. All judge unless it is given. */
      device: z.string().optional(),
      /** As an entry of an inspection's `tools`, of which only `type` is needed. */
      tool: z.record(z.string(), z.json()).optional(),
      /** Uploads of good parts, to teach that tool. */
      teach: z
        .array(z.union([TransferId, z.strictObject({ upload: TransferId, name: ExampleName })]))
        .default([]),
      /** The upload of a calibration's file, which takes the place of the recipe's. */
      calibration: TransferId.optional(),
      /** How many bits are used in 16-bit files that do not say. A recipe's file camera gives the default. */
      bitDepth: z.int().min(8).max(16).optional(),
      /** As if a PLC had sent it with the part. */
      text: SentText.optional(),
      /** When the part was made, for a date that it should bear. It is now unless given. */
      time: z.iso.datetime({ offset: true }).optional(),
    }),
    output: Outcome.extend({
      /** The image was judged as one of 16 bits, though its values fit in so many. */
      usedBits: z.int().optional(),
    }),
  }),
  'inspection.sample': call({
    summary:
      'Get what the draft makes of the image that is held for setting up, or null if there is none',
    role: 'viewer',
    http: 'GET /api/v1/inspections/:deviceId/sample',
    input: OneDevice,
    output: z
      .object({
        name: z.string(),
        width: z.int(),
        height: z.int(),
        image: ImageRef.nullable(),
        known: Label.nullable(),
        outcome: Outcome,
        taught: z.array(z.string()),
        /** The camera now has another binning, decimation, offset, size or flip. It is then not judged. */
        outdated: z.boolean(),
        /** Why what is set up on it may not fit the camera, which does not run the draft. */
        warning: Phrase.optional(),
      })
      .nullable(),
  }),
  'inspection.takeSample': call({
    summary:
      "Hold an image for setting up: a stored one, an upload, or else a running camera's newest. It is not counted",
    role: 'engineer',
    http: 'POST /api/v1/inspections/:deviceId/sample',
    audited: false,
    input: OneDevice.extend({
      image: ImageRef.optional(),
      upload: TransferId.optional(),
      /** A camera that runs, of whatever recipe. It is not triggered. */
      camera: DeviceId.optional(),
      /** Leaves an image that is held already, which someone may be working on. */
      ifNone: z.boolean().default(false),
    }),
    output: Done,
  }),
  'inspection.images': call({
    summary: 'List stored images with their thumbnails, the newest first',
    role: 'engineer',
    http: 'GET /api/v1/inspections/:deviceId/images',
    input: OneDevice.extend({
      /** As for `inspection.try`. */
      source: z.string().default('known'),
      skip: z.int().min(0).default(0),
      limit: z.int().min(1).max(100).default(12),
    }),
    output: z.object({ images: z.array(StoredImage), hasMore: z.boolean() }),
  }),
  'inspection.teach': call({
    summary:
      'Teach a tool from the held image, as a change to the draft. `add` keeps what it has been taught',
    role: 'engineer',
    http: 'POST /api/v1/inspections/:deviceId/tools/:toolId/teach',
    input: OneDevice.extend({
      toolId: z.string(),
      add: z.boolean().default(false),
      name: ExampleName.optional(),
      step: EditStep.optional(),
    }),
    output: Done,
  }),
  'inspection.mark': call({
    summary:
      'Keep a stored image, or else the held one, as known good or known bad. Null lets go of it',
    role: 'engineer',
    http: 'PUT /api/v1/inspections/:deviceId/known',
    input: OneDevice.extend({ image: ImageRef.optional(), label: Label.nullable() }),
    output: Done,
  }),
  'inspection.markOf': call({
    summary: 'Tell whether a stored image is kept as known good or known bad',
    role: 'viewer',
    http: 'GET /api/v1/inspections/:deviceId/mark',
    input: OneDevice.extend({ image: ImageRef }),
    output: z.object({ label: Label.nullable() }),
  }),
  'inspection.try': call({
    summary: 'Run the draft and the last revision over stored images, the newest first',
    role: 'engineer',
    http: 'POST /api/v1/inspections/:deviceId/trials',
    audited: false,
    input: OneDevice.extend({
      /** `known`, `result`, `collection:NAME`, or `result:all` for the results of every recipe. */
      source: z.string().default('known'),
      /** Only so many of the newest. Known images are all tried. */
      limit: z.int().min(1).optional(),
      job: JobId.optional(),
    }),
    output: z.array(TriedImage),
  }),
  'inspection.check': call({
    summary:
      'Tell which known images a change would get wrong, and what would no longer fit its camera. Nothing is changed',
    role: 'engineer',
    http: 'POST /api/v1/inspection/checks',
    audited: false,
    input: z.strictObject({ change: ProposedChange, job: JobId.optional() }),
    output: ChangeFindings,
  }),
};
