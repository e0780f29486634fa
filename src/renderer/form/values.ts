import type { ParamChange } from '../../shared/contract/recipes.ts';
import type { StationError } from '../../shared/errors.ts';
import { isObject, type Json, sameJson, valueAt } from '../../shared/json.ts';
import type { Field } from './fields.ts';

/** What the params say for a field, or else its default. */
export function valueIn(params: unknown, field: Field): Json | undefined {
  const stored = valueAt(params, field.path);
  return stored === undefined ? field.default : stored;
}

/** Whether the values of the other fields give it a meaning. */
export function applies({ when = [] }: Field, fields: Field[], params: unknown): boolean {
  return when.every(({ path, values }) => {
    const other = fields.find((field) => sameJson(field.path, path));
    const value = other ? valueIn(params, other) : valueAt(params, path);
    return variableOf(value) !== undefined || values.includes(value ?? null);
  });
}

export function isChanged(field: Field, params: unknown, committed: unknown): boolean {
  return !sameJson(valueIn(params, field), valueIn(committed, field));
}

/** The name of the variable that a value stands for. */
export function variableOf(value: unknown): string | undefined {
  return isObject(value) && typeof value.__var === 'string' ? value.__var : undefined;
}

/**
 * Sets or removes a field. An object around it that is still a default is written out first. That would
 * wipe out changes within it that are `underWay` and not yet in the params, so those are made again.
 */
export function changesFor(
  field: Field,
  value: Json | undefined,
  params: unknown,
  underWay: ParamChange[] = [],
): ParamChange[] {
  if (value === undefined) return [{ path: field.path }];
  const absent = field.enclosing.find(({ path }) => valueAt(params, path) === undefined);
  if (!absent) return [{ path: field.path, value }];
  const within = underWay.filter(({ path }) =>
    sameJson(path.slice(0, absent.path.length), absent.path),
  );
  return [absent, ...within, { path: field.path, value }];
}

/** Takes a field back to its committed value, and leaves no trace in the draft. */
export function revertOf(
  field: Field,
  fields: Field[],
  params: unknown,
  committed: unknown,
): ParamChange[] {
  const stored = valueAt(committed, field.path);
  if (stored !== undefined) return changesFor(field, stored, params);

  // The outermost object that only this field's change brought into being goes with it.
  const others = fields.filter((other) => other !== field && isChanged(other, params, committed));
  for (let length = 1; length < field.path.length; length++) {
    const path = field.path.slice(0, length);
    const shared = others.some((other) => sameJson(other.path.slice(0, length), path));
    if (valueAt(committed, path) === undefined && !shared) return [{ path }];
  }
  const inherits = field.enclosing.some(({ path }) => valueAt(committed, path) === undefined);
  return changesFor(field, inherits ? field.default : undefined, params);
}

/** The params that hold just these values. */
export function paramsFrom(values: [Field, Json | undefined][]): Json {
  const put = (target: Json | undefined, [key, ...rest]: string[], value: Json): Json => {
    if (key === undefined) return value;
    const object = isObject(target) ? target : {};
    return { ...object, [key]: put(valueAt(object, [key]), rest, value) };
  };
  return values.reduce<Json>(
    (params, [field, value]) => (value === undefined ? params : put(params, field.path, value)),
    {},
  );
}

/** A refusal's messages by the key of the field that each names. Empty if it names none of them. */
export function problemsByField(error: StationError, fields: Field[]): Map<string, string> {
  const problems = new Map<string, string>();
  for (const { path, message } of error.fields) {
    const field = fields.find(({ key }) => key === path || path.startsWith(`${key}.`));
    if (field) problems.set(field.key, message);
  }
  return problems;
}
