import type { z } from 'zod';
import type { Contract } from '../../shared/contract/index.ts';
import type { RecipeCatalog } from './catalog.ts';
import type { ImportPlan } from './exchange/import-plan.ts';
import type { UndoPlan } from './exchange/imports.ts';
import type { DeviceFollower, RecipeState } from './followers.ts';
import { type JsonText, liveDevices, type Recipe, type RecipeDevice } from './model.ts';
import { bindingsOf, type Variables } from './validation.ts';
import { checkedVariables, expectNoObjection } from './variables.ts';

type Change = z.output<Contract['inspection.check']['input']>['change'];

/** What a recipe would run after a change that has not been made. */
export interface Prospect {
  recipe: Recipe;
  /** The state for which its devices were set up. */
  from: RecipeState;
  to: RecipeState;
  /** Whether its devices stay, and only variables change. */
  keepsDevices: boolean;
}

function replacing(recipe: Recipe, devices: RecipeDevice[], variables?: Variables): Prospect {
  return { recipe, from: { devices }, to: { devices, variables }, keepsDevices: false };
}

/** A switch runs the last revision, so that counts as well as the draft. */
function usersOf(catalog: RecipeCatalog, names: string[], variables: Variables): Prospect[] {
  return catalog.rows.withVariables().flatMap((id) => {
    const recipe = catalog.get(id);
    return [recipe.devices, recipe.draft ?? []]
      .filter((devices) => devices.flatMap(bindingsOf).some(({ name }) => names.includes(name)))
      .map((devices) => ({
        recipe,
        from: { devices },
        to: { devices, variables },
        keepsDevices: true,
      }));
  });
}

/** Rejects, as the change itself would, for a value that a variable cannot take. */
export async function prospectsOf(
  parts: { catalog: RecipeCatalog; followers: DeviceFollower[] },
  change: Exclude<Change, { kind: 'import' | 'undo' }>,
): Promise<Prospect[]> {
  const { catalog } = parts;
  if (change.kind === 'variable') {
    const changes = new Map<string, JsonText>([[change.name, JSON.stringify(change.value)]]);
    const variables = await checkedVariables(catalog, changes);
    await expectNoObjection(parts, [change.name], variables);
    return usersOf(catalog, [change.name], variables);
  }
  const recipe = catalog.get(change.id);
  if (change.kind === 'revision')
    return [replacing(recipe, catalog.state(change.id, change.revision).devices)];
  return [{ ...replacing(recipe, liveDevices(recipe)), from: { devices: recipe.devices } }];
}

/** Of the recipes that get these devices, and of those that use these variables. */
async function prospectsOfReplacing(
  catalog: RecipeCatalog,
  replaced: Map<string, RecipeDevice[]>,
  changes: Map<string, JsonText | null>,
): Promise<Prospect[]> {
  const variables = await checkedVariables(catalog, changes, new Set(replaced.keys()));
  return [
    ...[...replaced].map(([id, devices]) =>
      replacing(catalog.get(id), catalog.upgraded(devices), variables),
    ),
    ...usersOf(catalog, [...changes.keys()], variables).filter(
      ({ recipe }) => !replaced.has(recipe.id),
    ),
  ];
}

export function prospectsOfImport(catalog: RecipeCatalog, plan: ImportPlan): Promise<Prospect[]> {
  const replaced = plan.recipes.filter(({ outcome }) => outcome === 'replaced');
  const devices = new Map(replaced.map(({ id, devices }) => [id, devices]));
  return prospectsOfReplacing(catalog, devices, plan.variables);
}

export function prospectsOfUndo(catalog: RecipeCatalog, plan: UndoPlan): Promise<Prospect[]> {
  return prospectsOfReplacing(catalog, plan.changed, plan.variables);
}
