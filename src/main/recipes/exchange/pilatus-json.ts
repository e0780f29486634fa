import { z } from 'zod';
import { DeviceId, DeviceName } from '../../../shared/contract/devices.ts';
import { VariableValue } from '../../../shared/contract/library.ts';
import { Name, RecipeTags } from '../../../shared/contract/recipes.ts';
import { fieldProblems, phraseOfProblems, StationError } from '../../../shared/errors.ts';
import { type Json, valueAt } from '../../../shared/json.ts';
import { phrase } from '../../../shared/phrase.ts';
import { ExactJson, objectText } from '../json-text.ts';
import type { JsonText, RecipeDevice } from '../model.ts';

/** All that Pilatus's JSON says of a recipe. Its devices have no files yet. */
export interface PilatusRecipe {
  created: string;
  tags: string[];
  devices: RecipeDevice[];
}

/** A `recipes.json`. */
export interface PilatusState {
  activeId: string;
  activeBackup: PilatusRecipe;
  all: Map<string, PilatusRecipe>;
  variables: Map<string, JsonText>;
}

const present = z.unknown().refine((value) => value !== undefined, 'It is missing');
const anObject = z.record(z.string(), z.unknown());
const Created = z
  .string()
  .transform((text) => text.replace(' ', 'T').replace(/([+-]\d\d)(\d\d)$/, '$1:$2'))
  .pipe(z.iso.datetime({ offset: true }));
const Recipe = z.strictObject({
  created: Created,
  tags: RecipeTags,
  devices: anObject,
});
const Device = z.strictObject({
  device_type: z.string().min(1).max(200),
  device_name: DeviceName,
  params: present,
  committed_params: z.unknown().optional(),
});
const State = z.strictObject({
  active_id: Name,
  active_backup: anObject,
  all: anObject,
  variables: anObject,
  // An answer of /api/recipe/get_all that was saved.
  has_uncommitted_changes: z.boolean().optional(),
});

/** A place in a document, for reading it and for naming it in a refusal. */
class Place {
  readonly exact: ExactJson;
  readonly value: Json | undefined;
  readonly #file: string;
  readonly #path: string[];

  constructor(
    at: { exact: ExactJson; value: Json | undefined },
    file: string,
    path: string[] = [],
  ) {
    this.exact = at.exact;
    this.value = at.value;
    this.#file = file;
    this.#path = path;
  }

  get fields(): Map<string, Place> {
    return new Map(
      [...this.exact.fields].map(([key, exact]) => {
        const at = { exact, value: valueAt(this.value, [key]) };
        return [key, new Place(at, this.#file, [...this.#path, key])];
      }),
    );
  }

  /** For a field that a schema has found to be there. */
  field(key: string): Place {
    return this.fields.get(key) as Place;
  }

  as<T>(schema: z.ZodType<T>, value: unknown = this.value): T {
    const { data, error } = schema.safeParse(value);
    if (!error) return data;
    const problems = fieldProblems(error).map(({ path, message }) => ({
      path: [...this.#path, path].filter(Boolean).join('.'),
      message,
    }));
    const text = phrase(
      'import.invalid-document',
      '{file} is not as Pilatus and Sightline write it. {problems}',
      { file: this.#file, problems: phraseOfProblems(problems.slice(0, 5)) },
    );
    throw new StationError('invalid_input', text);
  }
}

function recipeAt(place: Place): PilatusRecipe {
  const { created, tags } = place.as(Recipe);
  const devices = [...place.field('devices').fields].map(([id, device]): RecipeDevice => {
    const { device_type: type, device_name: name, committed_params } = device.as(Device);
    const params = device.field('params').exact.text;
    const restoreParams = committed_params != null && device.field('committed_params').exact.text;
    return {
      id: device.as(DeviceId, id),
      type,
      name,
      params,
      files: {},
      ...(restoreParams && { restoreParams }),
    };
  });
  const distinct = z.literal(true, 'Two devices have one id');
  place.as(distinct, new Set(devices.map(({ id }) => id)).size === devices.length);
  return { created, tags: [...new Set(tags)], devices };
}

function variablesAt(place: Place): Map<string, JsonText> {
  place.as(anObject);
  return new Map(
    [...place.fields].map(([name, variable]) => {
      variable.as(VariableValue);
      return [variable.as(Name, name), variable.exact.text];
    }),
  );
}

const rootOf = (text: string, file: string): Place => new Place(ExactJson.parse(text, file), file);

export function parseRecipe(text: string, file: string): PilatusRecipe {
  return recipeAt(rootOf(text, file));
}

export function parseVariables(text: string, file: string): Map<string, JsonText> {
  return variablesAt(rootOf(text, file));
}

export function parsePilatusState(text: string, file: string): PilatusState {
  const root = rootOf(text, file);
  const { active_id: activeId } = root.as(State);
  const recipes = [...root.field('all').fields];
  const all = new Map(recipes.map(([id, recipe]) => [recipe.as(Name, id), recipeAt(recipe)]));
  root.field('active_id').as(z.literal(true, 'No recipe has this id'), all.has(activeId));
  const activeBackup = recipeAt(root.field('active_backup'));
  return { activeId, activeBackup, all, variables: variablesAt(root.field('variables')) };
}

export function recipeText({ created, tags, devices }: PilatusRecipe): JsonText {
  const deviceText = ({ type, name, params, restoreParams }: RecipeDevice): JsonText =>
    objectText([
      ['device_type', JSON.stringify(type)],
      ['device_name', JSON.stringify(name)],
      ['params', params],
      ['committed_params', restoreParams],
    ]);
  return objectText([
    ['created', JSON.stringify(created)],
    ['tags', JSON.stringify(tags)],
    ['devices', objectText(devices.map((device) => [device.id, deviceText(device)]))],
  ]);
}
