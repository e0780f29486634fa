import type { VariableUse } from '../../shared/contract/library.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { StationBuilder } from '../core/extension.ts';
import { all } from '../core/services/token.ts';
import { Active, type ActiveRecipe, type Running } from './active-recipe.ts';
import { Catalog, type RecipeCatalog } from './catalog.ts';
import { DeviceFollower } from './followers.ts';
import { reading } from './library-calls.ts';
import { type JsonText, type Recipe, type RecipeDevice, runningDevices } from './model.ts';
import { bindingsOf, isWorse, type Variables } from './validation.ts';

/** A switch runs the last revision, so that counts as well as the draft. */
function bothStates({ devices, draft }: Recipe): RecipeDevice[] {
  return [...(draft ?? []), ...devices];
}

export function variableUses(catalog: RecipeCatalog): (VariableUse & { name: string })[] {
  return catalog.rows.withVariables().flatMap((recipeId) => {
    const recipe = catalog.get(recipeId);
    const uses = bothStates(recipe).flatMap((device) =>
      bindingsOf(device).map(({ name, path }) => {
        const field = catalog.titleOf(device, path);
        const use = { name, recipeId, recipe: recipe.title, device: device.name, field };
        return [[device.id, name, ...path].join(), use] as const;
      }),
    );
    return [...new Map(uses).values()];
  });
}

function refusal({ title }: Recipe, name: string, cause: Phrase): StationError {
  const text = phrase('variable.refused', '"{title}" cannot take that value of {name}. {cause}', {
    title,
    name,
    cause,
  });
  return new StationError('invalid_params', text);
}

/** Throws if a device would have to follow a change of these variables, which changes no recipe. */
export async function expectNoObjection(
  { catalog, followers }: { catalog: RecipeCatalog; followers: DeviceFollower[] },
  names: string[],
  variables: Variables,
  ignore: ReadonlySet<string> = new Set(),
): Promise<void> {
  for (const id of names.length > 0 ? catalog.rows.withVariables() : []) {
    if (ignore.has(id)) continue;
    const recipe = catalog.get(id);
    for (const devices of [recipe.devices, recipe.draft ?? []]) {
      const bound = devices.flatMap(bindingsOf).find(({ name }) => names.includes(name));
      if (!bound) continue;
      for (const follower of followers) {
        const objection = await follower.objection({ devices }, { devices, variables });
        if (objection) throw refusal(recipe, bound.name, objection);
      }
    }
  }
}

/**
 * The station's variables with these changes, where null removes one. Throws if that would make a
 * recipe invalid, other than those to `ignore`.
 */
export async function checkedVariables(
  catalog: RecipeCatalog,
  changes: ReadonlyMap<string, JsonText | null>,
  ignore: ReadonlySet<string> = new Set(),
): Promise<Variables> {
  const variables = new Map(catalog.variables());
  for (const [name, text] of changes) {
    if (text === null) variables.delete(name);
    else variables.set(name, JSON.parse(text));
  }
  for (const id of changes.size > 0 ? catalog.rows.withVariables() : []) {
    if (ignore.has(id)) continue;
    const recipe = catalog.get(id);
    for (const device of bothStates(recipe)) {
      const bound = bindingsOf(device).find(({ name }) => changes.has(name));
      const problem = bound && (await catalog.problemOf(device, variables));
      if (!problem || !isWorse(problem, await catalog.problemOf(device))) continue;
      throw refusal(recipe, bound.name, phraseOfError(problem));
    }
  }
  return variables;
}

/** The active recipe as it would run with other variables. */
export function runningWith(
  catalog: RecipeCatalog,
  active: ActiveRecipe,
  variables: Variables,
): Running {
  const recipe = catalog.active();
  const devices = recipe ? runningDevices(recipe) : [];
  return { devices, variables, mustRun: active.notFailed(devices) };
}

export function addVariableCalls(station: StationBuilder): void {
  station.implement('variables.list', {
    ...reading,
    handle: ({ catalog }) => Object.fromEntries(catalog.variables()),
  });
  station.implement('variables.uses', {
    ...reading,
    handle: ({ catalog }) => variableUses(catalog),
  });

  const needs = { catalog: Catalog, active: Active };
  station.implement('variables.set', {
    needs: { ...needs, followers: all(DeviceFollower) },
    handle: ({ catalog, active, followers, input: { name, value, ifValue }, audit }) =>
      active.change(async () => {
        const old = catalog.variables().get(name);
        if (ifValue !== undefined && ifValue !== (old ?? null)) {
          const change =
            old === undefined
              ? phrase(
                  'variable.deleted-meanwhile',
                  'The variable {name} has been deleted. Nothing was changed.',
                  { name },
                )
              : phrase(
                  'variable.changed-meanwhile',
                  'The variable {name} is {value} now. Nothing was changed.',
                  { name, value: JSON.stringify(old) },
                );
          throw new StationError('conflict', change);
        }
        const text = JSON.stringify(value);
        const variables = await checkedVariables(catalog, new Map([[name, text]]));
        await expectNoObjection({ catalog, followers }, [name], variables);
        await active.applyAndSave(runningWith(catalog, active, variables), () =>
          catalog.rows.setVariable(name, text),
        );
        audit({ changes: [{ field: name, old, new: value }] });
      }),
  });
  station.implement('variables.delete', {
    needs,
    handle: ({ catalog, active, input: { name }, audit }) =>
      active.change(() => {
        const old = catalog.variables().get(name);
        if (old === undefined)
          throw new StationError(
            'not_found',
            phrase('variable.unknown', 'There is no variable named {name}.', { name }),
          );
        const use = variableUses(catalog).find((candidate) => candidate.name === name);
        if (use) {
          const text = phrase(
            'variable.in-use',
            '{device} in "{recipe}" uses {name}. Unbind and commit that first.',
            { device: use.device, recipe: use.recipe, name },
          );
          throw new StationError('conflict', text);
        }
        catalog.rows.setVariable(name, null);
        audit({ changes: [{ field: name, old }] });
      }),
  });
}
