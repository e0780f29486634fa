import { z } from 'zod';
import { Name } from '../../shared/contract/recipes.ts';
import {
  type FieldProblem,
  fieldProblems,
  phraseOfProblems,
  StationError,
} from '../../shared/errors.ts';
import { isObject, type Json, sameJson, valueAt } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { DeviceSpec, DeviceType } from '../core/actors/device.ts';
import type { Secrets } from '../core/secrets.ts';
import { Side } from './comparison/side.ts';
import { labelOf } from './comparison/words.ts';
import type { RecipeDevice } from './model.ts';
import type { ParamPath } from './params-schema.ts';
import { opened, secretFields } from './secret-params.ts';

export type Variables = ReadonlyMap<string, string | number>;
export type Types = ReadonlyMap<string, DeviceType>;

const Reference = z.strictObject({ __var: Name });

/** Puts each variable's value in the place of its `{"__var": name}`. */
export function fillVariables(
  params: Json,
  variables: Variables,
): { filled: Json; problems: FieldProblem[] } {
  const problems: FieldProblem[] = [];
  function fill(value: Json, path: (string | number)[]): Json {
    if (Array.isArray(value)) return value.map((item, index) => fill(item, [...path, index]));
    if (!isObject(value)) return value;
    if (!Object.hasOwn(value, '__var')) {
      const entries = Object.entries(value).map(([key, item]) => [key, fill(item, [...path, key])]);
      return Object.fromEntries(entries);
    }
    const name = Reference.safeParse(value).data?.__var;
    const found = name === undefined ? undefined : variables.get(name);
    if (found !== undefined) return found;
    const problem = name
      ? phrase('field.unknown-variable', 'There is no variable named {name}', { name })
      : phrase(
          'field.invalid-variable',
          'A variable is written {"__var": "name"}, with nothing beside it',
        );
    problems.push({ path: path.join('.'), message: problem.text, phrase: problem });
    return null;
  }
  return { filled: fill(params, []), problems };
}

/** The fields that stand for a variable. */
export function bindingsOf({ params }: RecipeDevice): { name: string; path: ParamPath }[] {
  const below = (value: Json, path: ParamPath): { name: string; path: ParamPath }[] => {
    if (typeof value !== 'object' || value === null) return [];
    const name = valueAt(value, ['__var']);
    if (typeof name === 'string') return [{ name, path }];
    const children = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
    return children.flatMap(([key, child]) => below(child, [...path, key]));
  };
  return params.includes('__var') ? below(JSON.parse(params), []) : [];
}

/** Whether a device has a fault that it did not have before. */
export function isWorse(now: StationError, before: StationError | undefined): boolean {
  if (!before) return true;
  // A secret that cannot be opened hides whatever else is wrong.
  if (before.code === 'decryption_failed') return false;
  return (
    now.code !== before.code ||
    now.fields.some((field) => !before.fields.some((old) => sameJson(old, field)))
  );
}

/** Revisions never change, so old params are migrated each time they are read. */
export function migrated(device: RecipeDevice, types: Types): RecipeDevice {
  const type = types.get(device.type);
  if (!type?.migrate) return device;
  try {
    const params = type.migrate(JSON.parse(device.params));
    if (sameJson(params, JSON.parse(device.params))) return device;
    return { ...device, params: JSON.stringify(params) };
  } catch {
    // Params that cannot be migrated stay whole, and the schema names what is wrong with them.
    return device;
  }
}

/** What a station brings to a device's stored params. */
export interface ParamSources {
  types: Types;
  variables: Variables;
  secrets: Secrets;
}

/** Names a field as the device's form does. One that no form shows goes by its path. */
function titlesIn(device: RecipeDevice, type: DeviceType): (path: string) => string | Phrase {
  const side = new Side(device, type, []);
  return (path) => {
    const steps = path.split('.');
    const shown = side.textHint(steps, 'title') !== undefined || side.isItem(steps.slice(0, 2));
    return shown ? labelOf(side, steps) : path;
  };
}

/** Rejects, naming the fields, unless the device could be started. */
export async function toSpec(device: RecipeDevice, sources: ParamSources): Promise<DeviceSpec> {
  const { id, name } = device;
  const type = sources.types.get(device.type);
  if (!type) {
    const text = phrase(
      'recipe.unknown-device-type',
      '{name} has the device type {type}, which this station lacks.',
      { name, type: device.type },
    );
    throw new StationError('invalid_params', text);
  }
  const { params } = await opened(device, type, sources.secrets);
  const { filled, problems } = fillVariables(JSON.parse(params), sources.variables);
  for (const { path, value } of secretFields(device, type)) {
    if (valueAt(value, ['__var']) === undefined) continue;
    const message = 'Variables are kept in clear, so a secret cannot be bound to one';
    problems.push({ path: path.join('.'), message });
  }
  if (problems.length === 0) {
    const { data, error } = type.params.safeParse(filled);
    if (!error) return { id, name, type, params: data, files: device.files };
    problems.push(...fieldProblems(error));
  }
  const text = phrase('recipe.invalid-params', '{name} has invalid params. {problems}', {
    name,
    problems: phraseOfProblems(problems, titlesIn(device, type)),
  });
  throw new StationError('invalid_params', text, { fields: problems });
}

/**
 * For a recipe that is active already: a device that cannot start shows as failed, with the reason.
 * Each retry looks again, since a key or the keyring may have come.
 */
export function toSpecOrFailing(device: RecipeDevice, sources: ParamSources): Promise<DeviceSpec> {
  return toSpec(device, sources).catch(() => {
    const retrying: DeviceType = {
      type: device.type,
      kind: sources.types.get(device.type)?.kind,
      params: z.unknown(),
      async start(context) {
        const { type, params } = await toSpec(device, sources);
        return type.start({ ...context, params });
      },
    };
    return { id: device.id, name: device.name, type: retrying, params: null };
  });
}
