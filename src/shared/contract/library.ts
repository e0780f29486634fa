import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call, Done, NoInput } from './call.ts';
import {
  IfVersion,
  Name,
  Note,
  RecipeDetail,
  RecipeNumber,
  RecipeTags,
  RecipeTitle,
} from './recipes.ts';

const OneRecipe = z.strictObject({ id: z.string() });
const RevisionNumber = z.int().min(1);

/** One thing that differs between two states of recipes. A side that is left out has no value. */
export const Difference = z.object({
  /** `device`: one side lacks it, and the value is its type. `file`: the values are SHA-256. */
  kind: z.enum(['title', 'number', 'tags', 'order', 'device', 'name', 'param', 'file']),
  /** The device's name, or null for the recipe itself. */
  device: z.string().nullable(),
  /** A param's path with dots, or a file's path. */
  field: z.string(),
  title: z.string(),
  unit: z.string().nullable(),
  old: z.unknown().optional(),
  new: z.unknown().optional(),
  change: z.enum(['added', 'removed', 'changed', 'moved']),
  /** A param's path, key by key. */
  path: z.array(z.union([z.string(), z.int()])).optional(),
  /** Where a device or a tool that was added, or a tool that was moved, is now. The first is 0. */
  place: z.int().optional(),
  /** What differs, as a screen names it. */
  label: Phrase,
  /** How a value reads that is no plain number or text. */
  oldLabel: Phrase.optional(),
  newLabel: Phrase.optional(),
  /** What happened to a whole device, tool or file, such as `Bore 6 removed`. */
  summary: Phrase.optional(),
});
export type Difference = z.infer<typeof Difference>;

export const Revision = z.object({
  revision: z.int(),
  committed: z.string(),
  author: z.string().nullable(),
  note: z.string(),
  title: z.string(),
});
export type Revision = z.infer<typeof Revision>;

export const DeletedRecipe = z.object({
  deletedId: z.int(),
  id: z.string(),
  title: z.string(),
  number: z.int().nullable(),
  deleted: z.string(),
  by: z.string().nullable(),
});
export type DeletedRecipe = z.infer<typeof DeletedRecipe>;

export const VariableValue = z.union([z.string().max(10_000), z.number()]);
export const VariableUse = z.object({
  recipeId: z.string(),
  recipe: z.string(),
  device: z.string(),
  field: z.string(),
});
export type VariableUse = z.infer<typeof VariableUse>;

export const libraryCalls = {
  'recipes.update': call({
    summary: "Change a recipe's title, number, tags or id. This makes no revision",
    role: 'engineer',
    http: 'PATCH /api/v1/recipes/:id',
    input: OneRecipe.extend({
      title: RecipeTitle.optional(),
      number: RecipeNumber.nullable().optional(),
      tags: RecipeTags.optional(),
      newId: Name.optional(),
      ifVersion: IfVersion,
    }),
    output: RecipeDetail,
  }),
  'recipes.check': call({
    summary: 'List the devices of a recipe that could not start as they are, draft included',
    role: 'viewer',
    http: 'GET /api/v1/recipes/:id/problems',
    input: OneRecipe,
    output: z.array(
      z.object({ deviceId: z.string(), message: z.string(), messagePhrase: Phrase.optional() }),
    ),
  }),
  'recipes.duplicate': call({
    summary: 'Copy a recipe with its files and known images, and with new device ids',
    role: 'engineer',
    http: 'POST /api/v1/recipes/:id/duplicate',
    input: OneRecipe.extend({
      title: RecipeTitle.optional(),
      newId: Name.optional(),
      /** False copies the last revision, whether or not a draft is open. */
      draft: z.boolean().default(true),
    }),
    output: RecipeDetail,
  }),
  'recipes.delete': call({
    summary: 'Delete a recipe that is not active. It can be brought back with its history',
    role: 'engineer',
    http: 'DELETE /api/v1/recipes/:id',
    input: OneRecipe.extend({ ifVersion: IfVersion }),
    output: z.object({ deletedId: z.int() }),
  }),
  'recipes.deleted': call({
    summary: 'List the deleted recipes, newest first',
    role: 'viewer',
    http: 'GET /api/v1/deleted-recipes',
    input: NoInput,
    output: z.array(DeletedRecipe),
  }),
  'recipes.formerNumbers': call({
    summary:
      'List the numbers that recipes have had and none has now. They are not given out unasked',
    role: 'viewer',
    http: 'GET /api/v1/former-recipe-numbers',
    input: NoInput,
    output: z.array(z.object({ number: z.int(), id: z.string(), title: z.string() })),
  }),
  'recipes.undelete': call({
    summary: 'Bring back a deleted recipe. An id or number that has been taken is replaced',
    role: 'engineer',
    http: 'POST /api/v1/deleted-recipes/:deletedId/restore',
    input: z.strictObject({ deletedId: z.int() }),
    output: RecipeDetail,
  }),
  'recipes.history': call({
    summary: 'List the revisions of a recipe, newest first',
    role: 'viewer',
    http: 'GET /api/v1/recipes/:id/revisions',
    input: OneRecipe,
    output: z.array(Revision),
  }),
  'recipes.compare': call({
    summary:
      'List what differs from one recipe to another. With no revision, each is as it is now, draft included',
    role: 'viewer',
    http: 'GET /api/v1/recipes/:id/compare',
    input: OneRecipe.extend({
      revision: RevisionNumber.optional(),
      /** The same recipe unless given. */
      toId: z.string().optional(),
      toRevision: RevisionNumber.optional(),
    }),
    output: z.array(Difference),
  }),
  'recipes.restore': call({
    summary: 'Make the devices of an earlier revision the next revision',
    role: 'engineer',
    http: 'POST /api/v1/recipes/:id/revisions/:revision/restore',
    input: OneRecipe.extend({
      revision: RevisionNumber,
      note: Note.optional(),
      ifVersion: IfVersion,
    }),
    output: z.object({ revision: z.int() }),
  }),
  'variables.list': call({
    summary: 'Get the station variables',
    role: 'viewer',
    http: 'GET /api/v1/variables',
    input: NoInput,
    output: z.record(z.string(), z.union([z.string(), z.number()])),
  }),
  'variables.uses': call({
    summary: 'List the fields that are bound to each variable',
    role: 'viewer',
    http: 'GET /api/v1/variable-uses',
    input: NoInput,
    output: z.array(VariableUse.extend({ name: z.string() })),
  }),
  'variables.set': call({
    summary:
      'Set a variable, if every recipe that uses it stays valid. Running devices take it at once',
    role: 'engineer',
    http: 'PUT /api/v1/variables/:name',
    input: z.strictObject({
      name: Name,
      value: VariableValue,
      /** Refused as a conflict unless this is its value now. Null: unless it is new. */
      ifValue: VariableValue.nullable().optional(),
    }),
    output: Done,
  }),
  'variables.delete': call({
    summary: 'Delete a variable that no recipe uses',
    role: 'engineer',
    http: 'DELETE /api/v1/variables/:name',
    input: z.strictObject({ name: Name }),
    output: Done,
  }),
};
