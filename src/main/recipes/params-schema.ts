import { z } from 'zod';
import type { ParamChange } from '../../shared/contract/recipes.ts';
import { isObject, type Json, type JsonObject, valueAt } from '../../shared/json.ts';
import type { DeviceType } from '../core/actors/device.ts';

export type ParamPath = ParamChange['path'];

const schemas = new WeakMap<DeviceType, JsonObject>();

/** The JSON Schema of a type's params as they are stored, with defaults and hints. */
export function schemaOf(type: DeviceType): JsonObject {
  const schema =
    schemas.get(type) ??
    (z.toJSONSchema(type.params, { io: 'input', unrepresentable: 'any' }) as JsonObject);
  schemas.set(type, schema);
  return schema;
}

/** A schema with all that it refers to or offers as alternatives. */
function variantsOf(
  schema: Json | undefined,
  root: JsonObject,
  seen = new Set<Json>(),
): JsonObject[] {
  if (!isObject(schema) || seen.has(schema)) return [];
  seen.add(schema);
  const referred =
    typeof schema.$ref === 'string' ? [valueAt(root, schema.$ref.split('/').slice(1))] : [];
  const others = [schema.anyOf, schema.oneOf, schema.allOf, referred].flat();
  return [schema, ...others.flatMap((other) => variantsOf(other, root, seen))];
}

/** What the type's schema says under a keyword, such as `default`, of the field at a path. `params` tell which variant of a union is meant. */
export function hintAt(
  type: DeviceType,
  path: ParamPath,
  keyword: string,
  params?: Json,
): Json | undefined {
  const root = schemaOf(type);
  let candidates = variantsOf(root, root);
  for (const [depth, key] of path.entries()) {
    const kind = valueAt(params, [...path.slice(0, depth), 'type']);
    const fits = (schema: JsonObject): boolean =>
      kind === undefined || (valueAt(schema, ['properties', 'type', 'const']) ?? kind) === kind;
    candidates = candidates.filter(fits).flatMap((schema) => {
      const child =
        typeof key === 'number'
          ? (valueAt(schema, ['prefixItems', key]) ?? schema.items)
          : (valueAt(schema, ['properties', key]) ?? schema.additionalProperties);
      return variantsOf(child, root);
    });
  }
  return candidates.find((schema) => Object.hasOwn(schema, keyword))?.[keyword];
}

/** How a form would name the field at a path. A part of the params that has a name, as a tool does, leads it. */
export function labelAt(
  type: DeviceType | undefined,
  path: ParamPath,
  params: Json,
  calibrated = false,
): { title: string; unit: string | null } {
  const text = (value: Json | undefined): string | undefined =>
    typeof value === 'string' ? value : undefined;
  const hint = (place: ParamPath, keyword: string): Json | undefined =>
    type && hintAt(type, place, keyword, params);
  const [key, parent] = [String(path.at(-1) ?? ''), path.slice(0, -1)];
  const owner = path.length > 2 ? text(valueAt(params, [...path.slice(0, 2), 'name'])) : undefined;
  const plain = hint(parent, 'control') === 'features' ? key : path.slice(owner ? 2 : 0).join('.');
  // `unitWith` names the unit that holds once another param is set. A calibration counts as a scale.
  const isSet = (other: string): boolean =>
    Boolean(valueAt(params, [other])) || (calibrated && other === 'scale');
  const [, unitNow] =
    Object.entries(hint(path, 'unitWith') ?? {}).find(([other]) => isSet(other)) ?? [];
  return {
    title: [owner, text(hint(path, 'title')) ?? plain].filter(Boolean).join(' › '),
    unit: text(unitNow ?? hint(path, 'unit') ?? valueAt(hint(parent, 'units'), [key])) ?? null,
  };
}
