import type { z } from 'zod';
import type { Contract } from '../../../shared/contract/index.ts';
import { StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { RecipeCatalog } from '../catalog.ts';
import { newIds, withIds } from '../copies.ts';
import { type JsonText, nextId, type RecipeDevice, type RecipeHeading } from '../model.ts';
import type { Bundle } from './bundle.ts';
import { numbersFor } from './import-numbers.ts';
import { asReplacement, basisOf, differingVariables, variablesOf } from './preview.ts';

export type Choices = Omit<z.output<Contract['imports.apply']['input']>, 'upload' | 'job'>;

interface PlannedRecipe extends RecipeHeading {
  outcome: 'added' | 'replaced' | 'skipped';
  devices: RecipeDevice[];
}

export interface ImportPlan {
  recipes: PlannedRecipe[];
  variables: Map<string, JsonText>;
}

const conflict = (cause: Phrase): StationError =>
  new StationError(
    'conflict',
    phrase('import.conflict', '{cause} Nothing was imported.', { cause }),
  );

/** What these choices make of a bundle on the station as it is now. It changes nothing. */
export function planImport(catalog: RecipeCatalog, bundle: Bundle, choices: Choices): ImportPlan {
  if (choices.basis !== undefined && choices.basis !== basisOf(catalog, bundle)) {
    throw conflict(
      phrase(
        'import.preview-outdated',
        'The recipes or variables here have changed since the preview.',
      ),
    );
  }
  const recipes = planRecipes(catalog, bundle, choices);
  const taken = recipes.filter(({ outcome }) => outcome !== 'skipped');
  const needed = new Set(taken.flatMap(variablesOf));
  const neededByOthers = new Set(bundle.recipes.flatMap(variablesOf)).difference(needed);
  const ours = catalog.variables();
  const variables = [...differingVariables(catalog, bundle)].filter(([name]) => {
    const choice = choices.variables.find((given) => given.name === name)?.choice;
    if (choice) return choice === 'theirs';
    if (!ours.has(name)) return taken.length > 0 && !neededByOthers.has(name);
    if (needed.has(name))
      throw conflict(
        phrase(
          'import.variable-differs',
          'The variable {name} has another value here. Choose one.',
          { name },
        ),
      );
    return false;
  });
  return { recipes, variables: new Map(variables) };
}

function planRecipes(catalog: RecipeCatalog, bundle: Bundle, choices: Choices): PlannedRecipe[] {
  const { rows } = catalog;
  const chosen = new Map(choices.recipes.map(({ id, choice }) => [id, choice]));
  const ids = new Set(bundle.recipes.map(({ id }) => id));
  const [unknown] = new Set(chosen.keys()).difference(ids);
  if (unknown !== undefined)
    throw conflict(
      phrase('import.unknown-recipe', 'The file has no recipe with the id "{id}".', {
        id: unknown,
      }),
    );

  const claimed = new Set<string>();
  const ownDevices = (id: string, devices: RecipeDevice[]): RecipeDevice[] => {
    const isTaken = (device: string): boolean =>
      claimed.has(device) || (rows.ownerOf(device) ?? id) !== id;
    const own = withIds(devices, newIds(devices, isTaken));
    for (const device of own) claimed.add(device.id);
    return own;
  };
  const numbers = numbersFor(rows, bundle);
  return bundle.recipes.map((theirs): PlannedRecipe => {
    const { id, title = id } = theirs;
    const choice = chosen.get(id);
    const number = numbers.byId.get(id)?.number ?? null;
    if (choice === 'skip') return { ...theirs, title, number, outcome: 'skipped' };
    if (!rows.has(id))
      return {
        ...theirs,
        title,
        number,
        devices: ownDevices(id, theirs.devices),
        outcome: 'added',
      };
    const ours = catalog.get(id);
    const replacement = asReplacement(theirs, ours, bundle);
    if (choice === 'keep-both') {
      const free = nextId(id, (taken) => rows.has(taken) || ids.has(taken));
      ids.add(free);
      const devices = withIds(replacement.devices, newIds(replacement.devices));
      const distinct = title === ours.title ? `${title.slice(0, 165)} (${free})` : title;
      const copy = {
        id: free,
        title: theirs.title === undefined ? free : distinct,
        number: numbers.next(),
      };
      return { ...theirs, ...copy, devices, outcome: 'added' };
    }
    if (choice === undefined) {
      const upgraded = { ...replacement, devices: catalog.upgraded(replacement.devices) };
      if (catalog.compare(ours, upgraded).length === 0) return { ...ours, outcome: 'skipped' };
      throw conflict(
        phrase(
          'import.recipe-differs',
          '"{title}" is here already, and differs. Choose what to do with it.',
          { title: ours.title },
        ),
      );
    }
    if (rows.activeId === id && !choices.replaceActive) {
      throw conflict(
        phrase(
          'import.replaces-active',
          '"{title}" is the active recipe, so its replacement must be confirmed.',
          { title: ours.title },
        ),
      );
    }
    return { ...replacement, devices: ownDevices(id, replacement.devices), outcome: 'replaced' };
  });
}
