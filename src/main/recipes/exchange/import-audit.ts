import type { AuditChange } from '../../../shared/contract/audit.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { RecipeCatalog } from '../catalog.ts';
import { auditChangeOf, inRecipe } from '../comparison/audit.ts';
import type { Comparable } from '../comparison/differences.ts';
import { happened } from '../comparison/words.ts';

/** The last revisions of the recipes that an import or its undo touches, and the variables. */
export interface ImportState {
  recipes: Map<string, Comparable | undefined>;
  variables: ReturnType<RecipeCatalog['variables']>;
}

export function stateOf(catalog: RecipeCatalog, ids: string[]): ImportState {
  const recipes = ids.map(
    (id) => [id, catalog.rows.has(id) ? catalog.get(id) : undefined] as const,
  );
  return { recipes: new Map(recipes), variables: catalog.variables() };
}

export function skipped(title: string): AuditChange {
  const summary = phrase('import.skipped', '{title} skipped', { title });
  return { field: title, new: 'skipped', summary };
}

function recipeChanges(
  catalog: RecipeCatalog,
  before: Comparable | undefined,
  after: Comparable | undefined,
): AuditChange[] {
  const { title, tags } = (after ?? before) as Comparable;
  const outcome = before && after ? 'replaced' : after ? 'added' : 'removed';
  const summary = happened(outcome === 'replaced' ? 'changed' : outcome, title);
  // What a recipe holds that comes or goes whole is in its history, so only its number is listed.
  const whole = (side: Comparable | undefined): Comparable => ({
    title,
    tags,
    number: side?.number ?? null,
    devices: [],
  });
  const differences =
    before && after ? catalog.compare(before, after) : catalog.compare(whole(before), whole(after));
  return [
    { field: title, new: outcome, summary },
    ...differences.map((difference) => inRecipe(title, auditChangeOf(difference))),
  ];
}

/** Each field that is no longer as it was, with its old and its new value. */
export function changesSince(catalog: RecipeCatalog, before: ImportState): AuditChange[] {
  const after = stateOf(catalog, [...before.recipes.keys()]);
  const names = new Set([...before.variables.keys(), ...after.variables.keys()]);
  const variables = [...names].map((name) => ({
    field: name,
    old: before.variables.get(name),
    new: after.variables.get(name),
    label: phrase('compare.variable', 'Variable {name}', { name }),
  }));
  return [
    ...[...before.recipes].flatMap(([id, was]) =>
      recipeChanges(catalog, was, after.recipes.get(id)),
    ),
    ...variables.filter((change) => change.old !== change.new),
  ];
}
