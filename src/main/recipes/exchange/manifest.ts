import { createHash } from 'node:crypto';
import { z } from 'zod';
import { Label, SentText } from '../../../shared/contract/inspection.ts';
import { Name, RecipeNumber, RecipeTitle } from '../../../shared/contract/recipes.ts';
import { parseManifest } from '../../core/zip/manifest.ts';
import { objectText } from '../json-text.ts';
import type { JsonText } from '../model.ts';
import { type PilatusRecipe, recipeText } from './pilatus-json.ts';

export const RECIPES_FORMAT = { format: 'sightline-recipes', version: 1 } as const;

const Manifest = z.object({
  recipes: z.array(
    z.object({ folder: z.string(), id: Name, title: RecipeTitle, number: RecipeNumber.nullable() }),
  ),
  /** The oldest first. */
  known: z
    .array(
      z.object({
        folder: z.string(),
        device: z.string(),
        path: z.string(),
        label: Label,
        name: z.string(),
        part: z.object({ time: z.int(), sentText: SentText.optional() }).optional(),
      }),
    )
    .default([]),
  /** Whoever edits an archive on purpose deletes these. */
  checksums: z.record(z.string(), z.string()).default({}),
});
export type Manifest = z.infer<typeof Manifest>;

export function readManifest(text: string, file: string): Manifest {
  return parseManifest(text, file, RECIPES_FORMAT, Manifest);
}

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

/**
 * By path: one for each JSON file, and one for each device's folder, which keeps a manifest small.
 * They cover what a file says and not its bytes, since an editor may change marks and line ends.
 */
export function checksumsOf(
  recipes: ReadonlyMap<string, PilatusRecipe>,
  variables: ReadonlyMap<string, JsonText>,
): Record<string, string> {
  const sorted = (entries: Iterable<[string, string]>): [string, string][] =>
    [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  const checksums: Record<string, string> = {};
  for (const [folder, recipe] of recipes) {
    checksums[`${folder}/recipe.json`] = sha256(recipeText(recipe));
    for (const { id, files } of recipe.devices) {
      checksums[`${folder}/${id}/`] = sha256(JSON.stringify(sorted(Object.entries(files))));
    }
  }
  checksums['variables.json'] = sha256(objectText(sorted(variables)));
  return checksums;
}
