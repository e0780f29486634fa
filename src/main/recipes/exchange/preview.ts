import { createHash } from 'node:crypto';
import type { ImportPreview, ImportProblem } from '../../../shared/contract/exchange.ts';
import { phraseOfError } from '../../../shared/errors.ts';
import type { Json } from '../../../shared/json.ts';
import { ifKeyed, type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import { token } from '../../core/services/token.ts';
import type { RecipeCatalog } from '../catalog.ts';
import type { JsonText, Recipe, RecipeDevice } from '../model.ts';
import { bindingsOf, fillVariables, type Variables } from '../validation.ts';
import { variableUses } from '../variables.ts';
import type { Bundle, IncomingRecipe } from './bundle.ts';
import { numbersFor } from './import-numbers.ts';

/** Contribute one so that an import can say which devices would not find their hardware here. */
export interface HardwareCheck {
  /** The device types that it checks. */
  types: string[];
  /** For each device, in order: what the station lacks for it, or null. */
  lacking(devices: { type: string; params: Json }[]): Promise<(string | Phrase | null)[]>;
}

export const HardwareCheck = token<HardwareCheck>('HardwareCheck');

/** The variables that are new here or have another value. */
export function differingVariables(catalog: RecipeCatalog, bundle: Bundle): Map<string, JsonText> {
  const ours = catalog.variables();
  return new Map(
    [...bundle.variables].filter(([name, text]) => ours.get(name) !== JSON.parse(text)),
  );
}

export function variablesOf({ devices }: { devices: RecipeDevice[] }): string[] {
  return [...new Set(devices.flatMap(bindingsOf).map(({ name }) => name))];
}

/** It changes with anything on the station that the preview has shown. */
export function basisOf(catalog: RecipeCatalog, bundle: Bundle): string {
  const { recipes, variables } = bundle;
  const { rows } = catalog;
  const ours = recipes.map(
    ({ id }) => rows.has(id) && [rows.versionOf(id), rows.get(id).revision, rows.activeId === id],
  );
  const values = rows.variables();
  const numbers = [...numbersFor(rows, bundle).byId.values()].map(({ number }) => number);
  const state = [ours, numbers, [...variables.keys()].map((name) => values.get(name))];
  return createHash('sha256').update(JSON.stringify(state)).digest('hex').slice(0, 16);
}

/** A recipe as it would replace ours. The number stays ours, since this line's PLC knows it. */
export function asReplacement(theirs: IncomingRecipe, ours: Recipe, { sources }: Bundle): Recipe {
  const ownFiles = (id: string): RecipeDevice['files'] =>
    ours.devices.find((device) => device.id === id)?.files ?? {};
  const devices = theirs.devices.map((device) =>
    sources ? device : { ...device, files: ownFiles(device.id) },
  );
  return { ...ours, title: theirs.title ?? ours.title, tags: theirs.tags, devices, draft: null };
}

async function problemsOf(
  catalog: RecipeCatalog,
  recipe: IncomingRecipe,
  variables: Variables,
  lacking: Map<RecipeDevice, Phrase>,
  conflict: Phrase | undefined,
): Promise<ImportProblem[]> {
  const problems: ImportProblem[] = [];
  for (const device of recipe.devices) {
    const error = await catalog.problemOf(device, variables);
    const known = error?.code === 'decryption_failed' ? 'secret' : 'invalid';
    const hardware = lacking.get(device);
    if (error)
      problems.push({
        kind: catalog.knows(device.type) ? known : 'unknown-type',
        message: error.message,
        messagePhrase: ifKeyed(phraseOfError(error)),
      });
    else if (hardware) {
      const message = phrase('import.hardware', '{device}: {cause}', {
        device: device.name,
        cause: hardware,
      });
      problems.push({ kind: 'hardware', message: message.text, messagePhrase: message });
    }
  }
  if (conflict) problems.push({ kind: 'number', message: conflict.text, messagePhrase: conflict });
  return problems;
}

async function findLacking(
  all: RecipeDevice[],
  variables: Variables,
  checks: HardwareCheck[],
): Promise<Map<RecipeDevice, Phrase>> {
  const lacking = new Map<RecipeDevice, Phrase>();
  for (const check of checks) {
    const devices = all.filter(({ type }) => check.types.includes(type));
    const filled = devices.map(({ type, params }) => ({
      type,
      params: fillVariables(JSON.parse(params), variables).filled,
    }));
    const answers = devices.length > 0 ? await check.lacking(filled) : [];
    for (const [at, answer] of answers.entries())
      if (answer) lacking.set(devices[at] as RecipeDevice, phraseOf(answer));
  }
  return lacking;
}

export async function previewImport(
  catalog: RecipeCatalog,
  bundle: Bundle,
  checks: HardwareCheck[],
): Promise<Omit<ImportPreview, 'file'>> {
  const { rows } = catalog;
  const basis = basisOf(catalog, bundle);
  const numbers = numbersFor(rows, bundle).byId;
  const ourVariables = catalog.variables();
  const differing = [...differingVariables(catalog, bundle)].map(
    ([name, text]) => [name, JSON.parse(text)] as const,
  );
  const withTheirs = new Map([...ourVariables, ...differing]);
  const incoming = bundle.recipes.map((recipe) => ({
    ...recipe,
    devices: catalog.upgraded(recipe.devices),
  }));
  const lacking = await findLacking(
    incoming.flatMap(({ devices }) => devices),
    withTheirs,
    checks,
  );

  const recipes: ImportPreview['recipes'] = [];
  for (const theirs of incoming) {
    const ours = rows.has(theirs.id) ? catalog.get(theirs.id) : null;
    const title = theirs.title ?? ours?.title ?? theirs.id;
    const { number = null, conflict } = numbers.get(theirs.id) ?? {};
    const blank = { title, number: null, tags: [], devices: [] };
    const differences = ours
      ? catalog.compare(ours, asReplacement(theirs, ours, bundle))
      : catalog.compare(blank, { ...blank, tags: theirs.tags, devices: theirs.devices });
    recipes.push({
      id: theirs.id,
      title,
      number,
      numberInFile: theirs.number ?? null,
      status: ours ? (differences.length > 0 ? 'changed' : 'same') : 'new',
      ours: ours && {
        title: ours.title,
        active: rows.activeId === ours.id,
        hasDraft: ours.draft !== null,
      },
      differences,
      problems: await problemsOf(catalog, theirs, withTheirs, lacking, conflict),
      variables: variablesOf(theirs),
    });
  }
  const uses = variableUses(catalog);
  const variables = differing.map(([name, theirs]) => ({
    name,
    ours: ourVariables.get(name) ?? null,
    theirs,
    usedBy: [...new Set(uses.filter((use) => use.name === name).map(({ recipe }) => recipe))],
  }));
  return {
    basis,
    recipes,
    variables,
    notices: bundle.notices.map(({ text }) => text),
    noticePhrases: bundle.notices,
  };
}
