import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, Done } from './call.ts';
import { JobId } from './jobs.ts';
import { Difference } from './library.ts';
import { Download, TransferId } from './transfers.ts';

export const ArchiveFormat = z.enum(['slrecipe', 'pilatusrecipe']);
export type ArchiveFormat = z.infer<typeof ArchiveFormat>;

/** For a recipe whose id is free, all but `skip` add it. */
export const RecipeChoice = z.enum(['keep-both', 'replace', 'skip']);
export type RecipeChoice = z.infer<typeof RecipeChoice>;
export const VariableChoice = z.enum(['ours', 'theirs']);
export type VariableChoice = z.infer<typeof VariableChoice>;

const Value = z.union([z.string(), z.number()]);

export const ImportProblem = z.object({
  kind: z.enum(['unknown-type', 'invalid', 'secret', 'hardware', 'number']),
  message: z.string(),
  messagePhrase: Phrase.optional(),
});
export type ImportProblem = z.infer<typeof ImportProblem>;

export const ImportPreview = z.object({
  file: z.string(),
  /** Stands for the state of the station that this was worked out on. */
  basis: z.string(),
  recipes: z.array(
    z.object({
      id: z.string(),
      title: z.string(),
      /** For the PLC: that of the recipe here, or the one that a new recipe gets. */
      number: z.int().nullable(),
      numberInFile: z.int().nullable(),
      status: z.enum(['new', 'changed', 'same']),
      /** The station's recipe of this id. */
      ours: z.object({ title: z.string(), active: z.boolean(), hasDraft: z.boolean() }).nullable(),
      /** From its last revision, or from nothing. */
      differences: z.array(Difference),
      /** None of them keeps it from being imported. */
      problems: z.array(ImportProblem),
      variables: z.array(z.string()),
    }),
  ),
  /** Those that are new, where `ours` is null, and those that conflict. */
  variables: z.array(
    z.object({
      name: z.string(),
      ours: Value.nullable(),
      theirs: Value,
      usedBy: z.array(z.string()),
    }),
  ),
  notices: z.array(z.string()),
  noticePhrases: z.array(Phrase),
});
export type ImportPreview = z.infer<typeof ImportPreview>;

export const ImportResult = z.object({
  /** Null if nothing changed. */
  importId: z.int().nullable(),
  recipes: z.array(
    z.object({
      id: z.string(),
      title: z.string(),
      outcome: z.enum(['added', 'replaced', 'skipped']),
    }),
  ),
  variables: z.array(z.string()),
});
export type ImportResult = z.infer<typeof ImportResult>;

export const ImportChoices = z.strictObject({
  /** Of the preview. The import is refused if the station has changed since. */
  basis: z.string().optional(),
  recipes: z.array(z.strictObject({ id: z.string(), choice: RecipeChoice })).default([]),
  variables: z.array(z.strictObject({ name: z.string(), choice: VariableChoice })).default([]),
  /** Needed to replace the active recipe. */
  replaceActive: z.boolean().default(false),
});

const OneUpload = z.strictObject({ upload: TransferId, job: JobId.optional() });

export const exchangeCalls = {
  'recipes.export': call({
    summary: 'Pack recipes into a download. The notices name what it leaves out or changes',
    role: 'technician',
    http: 'POST /api/v1/exports',
    input: z.strictObject({
      ids: z.array(z.string()).min(1),
      format: ArchiveFormat.default('slrecipe'),
      /** Takes open drafts in place of the last revisions. */
      drafts: z.boolean().default(false),
      job: JobId.optional(),
    }),
    output: z.object({
      download: Download,
      notices: z.array(z.string()),
      noticePhrases: z.array(Phrase),
    }),
  }),
  'imports.preview': call({
    summary:
      'Check an uploaded archive, recipes.json or recipe.json, and tell what it would change',
    role: 'technician',
    http: 'POST /api/v1/import-previews',
    audited: false,
    input: OneUpload,
    output: ImportPreview,
  }),
  'imports.apply': call({
    summary: 'Import an upload, all or nothing. A conflict that has no choice refuses it',
    role: 'technician',
    http: 'POST /api/v1/imports',
    input: OneUpload.extend(ImportChoices.shape),
    output: ImportResult,
  }),
  'imports.last': call({
    summary: 'Get the newest import, if it can still be undone or `evenIfBarred` is set',
    role: 'technician',
    http: 'GET /api/v1/imports/last',
    input: z.strictObject({ evenIfBarred: z.boolean().default(false) }),
    output: z
      .object({
        importId: z.int(),
        file: z.string(),
        time: z.string(),
        replacedActive: z.boolean(),
        /** Why it cannot be undone now. */
        barredBy: Phrase.optional(),
      })
      .nullable(),
  }),
  'imports.undo': call({
    summary: 'Undo an import, unless what it changed has been changed again',
    role: 'technician',
    http: 'POST /api/v1/imports/:importId/undo',
    input: z.strictObject({ importId: z.int() }),
    output: Done,
  }),
};
