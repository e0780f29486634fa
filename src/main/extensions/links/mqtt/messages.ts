import { type Json, z } from '../../../sdk.ts';

/* What stations send each other. Other versions may know fewer fields, or more. */

export const Status = z.object({
  online: z.boolean(),
  recipe: z.string().nullable().default(null),
  recipeTitle: z.string().optional(),
  revision: z.int().optional(),
  draft: z.boolean().optional(),
  state: z.string().optional(),
  paused: z.boolean().optional(),
  version: z.string().optional(),
  /** Parts of the active recipe, in the shift or batch. */
  total: z.int().optional(),
  passed: z.int().optional(),
  /** Those that are not shelved, and the most urgent of them. */
  alarms: z.int().optional(),
  topAlarm: z.string().optional(),
});
export type Status = z.infer<typeof Status>;

export const ListedRecipe = z.object({
  id: z.string(),
  title: z.string(),
  revision: z.int(),
  fingerprint: z.string(),
});
export type ListedRecipe = z.infer<typeof ListedRecipe>;

export const ImportReport = z.object({
  outcome: z.enum(['added', 'replaced', 'same', 'refused']),
  activated: z.boolean(),
  notes: z.array(z.string()),
});
export type ImportReport = z.infer<typeof ImportReport>;

export function isObject(value: unknown): value is Record<string, Json> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
