import { z } from 'zod';
import { Name } from '../../shared/contract/recipes.ts';
import {
  describeProblems,
  type FieldProblem,
  fieldProblems,
  reasonOf,
  StationError,
} from '../../shared/errors.ts';
import { isObject, type Json, sameJson } from '../../shared/json.ts';
import type { DeviceSpec, DeviceType } from '../core/actors/device.ts';
import type { RecipeDevice } from './model.ts';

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
    const message = name
      ? `There is no variable named ${name}`
      : 'A variable is written {"__var": "name"}, with nothing beside it';
    problems.push({ path: path.join('.'), message });
    return null;
  }
  return { filled: fill(params, []), problems };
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

/** Throws `invalid_params`, naming the fields, unless the device could be started. */
export function toSpec(device: RecipeDevice, types: Types, variables: Variables): DeviceSpec {
  const { id, name } = device;
  const type = types.get(device.type);
  if (!type) {
    const text = `${name} has the device type ${device.type}, which this station lacks.`;
    throw new StationError('invalid_params', text);
  }
  const { filled, problems } = fillVariables(JSON.parse(device.params), variables);
  if (problems.length === 0) {
    const { data, error } = type.params.safeParse(filled);
    if (!error) return { id, name, type, params: data };
    problems.push(...fieldProblems(error));
  }
  const text = `${name} has invalid params. ${describeProblems(problems)}`;
  throw new StationError('invalid_params', text, { fields: problems });
}

/** For a recipe that is active already: a device that cannot start shows as failed, with the reason. */
export function toSpecOrFailing(
  device: RecipeDevice,
  types: Types,
  variables: Variables,
): DeviceSpec {
  try {
    return toSpec(device, types, variables);
  } catch (error) {
    const failing: DeviceType = {
      type: device.type,
      kind: types.get(device.type)?.kind,
      params: z.unknown(),
      start: () => Promise.reject(new StationError('invalid_params', reasonOf(error))),
    };
    return { id: device.id, name: device.name, type: failing, params: null };
  }
}
