import type { AuditChange } from '../../shared/contract/audit.ts';
import { storedSecret } from '../../shared/contract/devices.ts';
import { isObject, type Json, sameJson, valueAt } from '../../shared/json.ts';
import type { RecipeDevice } from './model.ts';
import { hintAt, type ParamPath } from './params-schema.ts';
import { masked } from './secret-params.ts';
import type { Types } from './validation.ts';

/** A variable or an encrypted secret is one value, though it is written as an object. */
function hasFields(value: Json | undefined): boolean {
  if (value === undefined) return true;
  return isObject(value) && !('__var' in value || '.c5encval' in value);
}

function differingPaths(a: Json | undefined, b: Json | undefined, path: ParamPath): ParamPath[] {
  if (sameJson(a, b)) return [];
  if (!hasFields(a) || !hasFields(b)) return [path];
  const keys = new Set([a, b].flatMap((side) => Object.keys(side ?? {})));
  return [...keys].flatMap((key) =>
    differingPaths(valueAt(a, [key]), valueAt(b, [key]), [...path, key]),
  );
}

function deviceChanges(sides: (RecipeDevice | undefined)[], types: Types): AuditChange[] {
  const [before, after] = sides;
  const { name, type: typeName } = (after ?? before) as RecipeDevice;
  const type = types.get(typeName);
  const [old, now] = sides.map((side) => side && JSON.parse(side.params));
  const shown = sides.map((side) => side && JSON.parse(masked(side, type).params));
  const params = differingPaths(old, now, []).map((path) => {
    const [was, is] = shown.map((side) => {
      const value = side === undefined ? undefined : valueAt(side, path);
      if (sameJson(value, storedSecret)) return '***';
      return value === undefined && side !== undefined && type
        ? hintAt(type, path, 'default')
        : value;
    });
    return { field: [name, ...path].join('.'), old: was, new: is };
  });
  const files = differingPaths(before?.files, after?.files, []).map(([path = '']) => ({
    field: `${name}/${path}`,
    old: valueAt(before?.files, [path]),
    new: valueAt(after?.files, [path]),
  }));
  const device =
    before && after
      ? { field: `${name} (name)`, old: before.name, new: after.name }
      : { field: name, old: before?.type, new: after?.type };
  return [...(device.old === device.new ? [] : [device]), ...params, ...files];
}

/** What differs between two states of a recipe's devices, with secrets masked. */
export function changesBetween(
  before: RecipeDevice[],
  after: RecipeDevice[],
  types: Types,
): AuditChange[] {
  const ids = new Set([...before, ...after].map(({ id }) => id));
  return [...ids].flatMap((id) =>
    deviceChanges(
      [before, after].map((devices) => devices.find((device) => device.id === id)),
      types,
    ),
  );
}
