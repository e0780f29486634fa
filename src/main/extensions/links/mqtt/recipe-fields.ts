import { hash } from 'node:crypto';
import type { OutputOf } from '../../../sdk.ts';
import { isObject } from './messages.ts';

/** A value as JSON for each field that a recipe sets, such as `Top › exposure_us`. */
export type RecipeFields = Record<string, string>;

/** Of the last revision. Device ids, which differ between copies, give way to names. Secrets are not in it. */
export function fieldsOf({ committedDevices: devices }: OutputOf<'recipes.get'>): RecipeFields {
  const names = new Map<unknown, string>(devices.map(({ id, name }) => [id, name]));
  const leaves = (value: unknown, path: string, joint: string): [string, string][] =>
    isObject(value)
      ? Object.entries(value).flatMap(([key, child]) => leaves(child, `${path}${joint}${key}`, '.'))
      : [[path, JSON.stringify(names.get(value) ?? value)]];
  const fields = devices.flatMap(({ name, type, params, filesMark }, at): [string, string][] => {
    const own =
      devices.findIndex((other) => other.name === name) === at ? name : `${name} ${at + 1}`;
    return [
      [own, JSON.stringify(type)],
      [`${own} › (files)`, JSON.stringify(filesMark)],
      ...leaves(params, own, ' › '),
    ];
  });
  return Object.fromEntries(fields.sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function fingerprintOf(fields: RecipeFields): string {
  return hash('sha256', JSON.stringify(fields)).slice(0, 16);
}

export function differingFields(all: RecipeFields[]): OutputOf<'fleet.compare'>['fields'] {
  return [...new Set(all.flatMap(Object.keys))]
    .sort()
    .map((field) => ({
      field,
      values: all.map((own) => (Object.hasOwn(own, field) ? (own[field] ?? null) : null)),
    }))
    .filter(({ values }) => new Set(values).size > 1);
}
