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

/** What the type's schema says under a keyword, such as `default`, of the field at a path. */
export function hintAt(type: DeviceType, path: ParamPath, keyword: string): Json | undefined {
  const root = schemaOf(type);
  let candidates = variantsOf(root, root);
  for (const key of path) {
    candidates = candidates.flatMap((schema) => {
      const child =
        typeof key === 'number'
          ? (valueAt(schema, ['prefixItems', key]) ?? schema.items)
          : (valueAt(schema, ['properties', key]) ?? schema.additionalProperties);
      return variantsOf(child, root);
    });
  }
  return candidates.find((schema) => Object.hasOwn(schema, keyword))?.[keyword];
}

/** How a form would name the field at a path. */
export function labelAt(
  type: DeviceType | undefined,
  path: ParamPath,
): { title: string; unit: string | null } {
  const text = (value: Json | undefined): string | undefined =>
    typeof value === 'string' ? value : undefined;
  const key = String(path.at(-1) ?? '');
  const unit =
    type &&
    (hintAt(type, path, 'unit') ?? valueAt(hintAt(type, path.slice(0, -1), 'units'), [key]));
  const isFeature = type && hintAt(type, path.slice(0, -1), 'control') === 'features';
  return {
    title: text(type && hintAt(type, path, 'title')) ?? (isFeature ? key : path.join('.')),
    unit: text(unit) ?? null,
  };
}
