import { z } from 'zod';
import { call, Done, NoInput } from './call.ts';
import { DeviceName, OneDevice } from './devices.ts';
import { Download, TransferId } from './transfers.ts';

/** Pilatus's rule for recipe ids and variable names. */
export const Name = z
  .string()
  .regex(
    /^(?! )[A-Za-z0-9_. -]{1,30}(?<! )$/,
    'Use 1 to 30 letters, digits, spaces or - _ . with no space at either end',
  );

export const RecipeTitle = z.string().trim().min(1).max(200);
/** A PLC asks for a recipe by this number, in one 16-bit register. */
export const RecipeNumber = z.int().min(1).max(65_535);
export const RecipeTags = z.array(z.string().trim().min(1).max(100)).max(100);
export const Note = z.string().max(2000);
/** The recipe's `version` as the caller last saw it. If it has another now, the call is a `conflict`. */
export const IfVersion = z.int().optional();

export const RecipeSummary = z.object({
  id: z.string(),
  title: z.string(),
  number: z.int().nullable(),
  tags: z.array(z.string()),
  created: z.string(),
  /** When the last commit was made, and its number from 1. */
  committed: z.string(),
  revision: z.int(),
  active: z.boolean(),
  hasDraft: z.boolean(),
  /** Whether its draft stays away from the running devices until it is committed. */
  heldBack: z.boolean(),
  deviceCount: z.int(),
  /** Rises with each change of its title, number, tags or devices. */
  version: z.int(),
  /** Device types that this station lacks. With any, it cannot be activated. */
  missingTypes: z.array(z.string()),
});
export type RecipeSummary = z.infer<typeof RecipeSummary>;

export const DeviceEntry = z.object({
  id: z.string(),
  type: z.string(),
  name: z.string(),
  /** As stored: defaults are left out, and `{"__var": name}` stands for a variable. */
  params: z.unknown(),
  /** Changes whenever the device's files do. */
  filesMark: z.string(),
  /** Set for a camera that has a calibration, and for the inspections that use it. */
  calibrated: z.literal(true).optional(),
});
export type DeviceEntry = z.infer<typeof DeviceEntry>;

export const RecipeDetail = RecipeSummary.extend({
  /** The draft's devices if there is a draft, else the committed ones. */
  devices: z.array(DeviceEntry),
  committedDevices: z.array(DeviceEntry),
  /** Drafts that a switch did not wait for, newest first. Each was made on its `revision`. */
  setAside: z.array(
    z.object({ id: z.int(), time: z.string(), by: z.string().nullable(), revision: z.int() }),
  ),
});
export type RecipeDetail = z.infer<typeof RecipeDetail>;

/** Sets the params field at `path`, or removes it when there is no `value`. `[]` is the whole. */
export const ParamChange = z.strictObject({
  path: z.array(z.union([z.string(), z.int().min(0)])).max(32),
  value: z.json().optional(),
});
export type ParamChange = z.infer<typeof ParamChange>;

export const DraftChoice = z.enum(['commit', 'discard', 'set-aside']);
export type DraftChoice = z.infer<typeof DraftChoice>;

/** A name that the caller makes up. Edits of a device that share one are undone together. */
export const EditStep = z.string().min(1).max(64);

const OfRecipe = z.strictObject({ id: z.string(), ifVersion: IfVersion });
const OfDevice = OneDevice.extend({ ifVersion: IfVersion });
const OfDeviceInStep = OfDevice.extend({ step: EditStep.optional() });
const Edited = z.object({ version: z.int() });
const SetAsideDraft = z.strictObject({ id: z.string(), draftId: z.int() });

export const recipeCalls = {
  'recipes.list': call({
    summary: 'List the recipes, by number',
    role: 'viewer',
    http: 'GET /api/v1/recipes',
    input: NoInput,
    output: z.array(RecipeSummary),
  }),
  'recipes.get': call({
    summary: 'Get a recipe with its devices',
    role: 'viewer',
    http: 'GET /api/v1/recipes/:id',
    input: z.strictObject({ id: z.string() }),
    output: RecipeDetail,
  }),
  'recipes.create': call({
    summary:
      'Create a recipe. Its id comes from the title and its number is the next free one, unless given',
    role: 'engineer',
    http: 'POST /api/v1/recipes',
    input: z.strictObject({
      title: RecipeTitle,
      id: Name.optional(),
      number: RecipeNumber.optional(),
      tags: RecipeTags.default([]),
      devices: z
        .array(z.strictObject({ type: z.string(), name: DeviceName, params: z.json().default({}) }))
        .max(256)
        .default([]),
    }),
    output: RecipeDetail,
  }),
  'recipes.activate': call({
    summary: 'Switch to a recipe. While a draft runs it is refused unless `draft` says what to do',
    role: 'operator',
    http: 'POST /api/v1/recipes/:id/activate',
    input: z.strictObject({
      id: z.string(),
      /** `commit` and `discard` need an engineer. */
      draft: DraftChoice.optional(),
      /** Of the recipe that is active, whose draft this settles. */
      ifVersion: IfVersion,
    }),
    output: Done,
  }),
  'recipes.activateNumber': call({
    summary: 'Switch to the recipe of a number, as a PLC does. A draft that runs is set aside',
    role: 'operator',
    http: 'POST /api/v1/recipe-numbers/:number/activate',
    input: z.strictObject({ number: z.int() }),
    output: Done,
  }),
  'draft.editDevice': call({
    summary:
      'Change params of a device. A running device takes them at once, unless they are held back',
    role: 'engineer',
    http: 'PATCH /api/v1/devices/:deviceId',
    input: OfDeviceInStep.extend({ changes: z.array(ParamChange).min(1).max(1000) }),
    output: Edited,
  }),
  'draft.addDevice': call({
    summary: 'Add a device to the draft of a recipe',
    role: 'engineer',
    http: 'POST /api/v1/recipes/:id/devices',
    input: OfRecipe.extend({
      type: z.string(),
      name: DeviceName,
      params: z.json().default({}),
    }),
    output: Edited.extend({ deviceId: z.string() }),
  }),
  'draft.removeDevice': call({
    summary: 'Remove a device from the draft of its recipe',
    role: 'engineer',
    http: 'DELETE /api/v1/devices/:deviceId',
    input: OfDevice,
    output: Edited,
  }),
  'draft.renameDevice': call({
    summary: 'Rename a device in the draft of its recipe',
    role: 'engineer',
    http: 'PUT /api/v1/devices/:deviceId/name',
    input: OfDeviceInStep.extend({ name: DeviceName }),
    output: Edited,
  }),
  'draft.moveDevice': call({
    summary: 'Move a device to another place in its recipe, counted from 0',
    role: 'engineer',
    http: 'PUT /api/v1/devices/:deviceId/position',
    input: OfDevice.extend({ position: z.int().min(0) }),
    output: Edited,
  }),
  'draft.discardDevice': call({
    summary: 'Return one device to the last revision, and keep the rest of the draft',
    role: 'engineer',
    http: 'POST /api/v1/devices/:deviceId/discard',
    input: OfDevice,
    output: Edited,
  }),
  'draft.putFile': call({
    summary: 'Give a device an uploaded file, under its own name unless a path is given',
    role: 'engineer',
    http: 'POST /api/v1/devices/:deviceId/files',
    input: OfDeviceInStep.extend({ upload: TransferId, path: z.string().optional() }),
    output: Edited,
  }),
  'draft.copyFile': call({
    summary: "Copy one of a device's files to another path in that device",
    role: 'engineer',
    http: 'POST /api/v1/devices/:deviceId/file-copies',
    input: OfDeviceInStep.extend({ from: z.string(), path: z.string() }),
    output: Edited,
  }),
  'draft.removeFile': call({
    summary: 'Take a file from a device, or a folder with all its files',
    role: 'engineer',
    http: 'DELETE /api/v1/devices/:deviceId/files',
    input: OfDeviceInStep.extend({ path: z.string() }),
    output: Edited,
  }),
  'draft.undo': call({
    summary:
      "Take back the edits of a device's params, name and files that were given this step. Refused if any of that has changed since",
    role: 'engineer',
    http: 'POST /api/v1/devices/:deviceId/undo',
    input: OneDevice.extend({ step: EditStep }),
    output: Edited,
  }),
  'draft.redo': call({
    summary: 'Make the edits of a step again, after it was undone',
    role: 'engineer',
    http: 'POST /api/v1/devices/:deviceId/redo',
    input: OneDevice.extend({ step: EditStep }),
    output: Edited,
  }),
  'files.list': call({
    summary: "List a device's files. The size is null for one that is gone from the disk",
    role: 'viewer',
    http: 'GET /api/v1/devices/:deviceId/files',
    input: OneDevice,
    output: z.array(z.object({ path: z.string(), sha256: z.string(), size: z.int().nullable() })),
  }),
  'files.download': call({
    summary: "Make a download of a device's file",
    role: 'engineer',
    http: 'POST /api/v1/devices/:deviceId/downloads',
    audited: false,
    input: OneDevice.extend({ path: z.string() }),
    output: Download,
  }),
  'draft.commit': call({
    summary: 'Make the draft of a recipe its next revision',
    role: 'engineer',
    http: 'POST /api/v1/recipes/:id/commit',
    input: OfRecipe.extend({ note: Note.default('') }),
    output: z.object({ revision: z.int() }),
  }),
  'draft.holdBack': call({
    summary:
      "Keep a recipe's changes from the running devices until they are committed, or let them through",
    role: 'engineer',
    http: 'PUT /api/v1/recipes/:id/held-back',
    input: OfRecipe.extend({ heldBack: z.boolean() }),
    output: Done,
  }),
  'draft.preparation': call({
    summary:
      'Count the panels that prepare a recipe, which they do by watching this call. A switch to it then holds its changes back',
    role: 'engineer',
    http: 'GET /api/v1/recipes/:id/preparation',
    input: z.strictObject({ id: z.string() }),
    output: z.object({ panels: z.int() }),
  }),
  'draft.discard': call({
    summary: 'Drop the draft of a recipe and return to its last revision',
    role: 'engineer',
    http: 'POST /api/v1/recipes/:id/discard',
    input: OfRecipe,
    output: Edited,
  }),
  'draft.resume': call({
    summary: 'Make a draft that was set aside the open draft of its recipe again',
    role: 'engineer',
    http: 'POST /api/v1/recipes/:id/set-aside/:draftId/resume',
    input: SetAsideDraft,
    output: Edited,
  }),
  'draft.drop': call({
    summary: 'Drop a draft that was set aside',
    role: 'engineer',
    http: 'DELETE /api/v1/recipes/:id/set-aside/:draftId',
    input: SetAsideDraft,
    output: Done,
  }),
};
