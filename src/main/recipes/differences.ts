import type { AuditChange } from '../../shared/contract/audit.ts';
import { storedSecret } from '../../shared/contract/devices.ts';
import type { Difference } from '../../shared/contract/library.ts';
import { isObject, type Json, sameJson, valueAt } from '../../shared/json.ts';
import type { DeviceType } from '../core/actors/device.ts';
import { withIds } from './copies.ts';
import type { RecipeDevice, RecipeHeading } from './model.ts';
import { hintAt, labelAt, type ParamPath } from './params-schema.ts';
import { masked } from './secret-params.ts';
import type { Types } from './validation.ts';

export type Comparable = Pick<RecipeHeading, 'title' | 'number' | 'tags'> & {
  devices: RecipeDevice[];
};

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

/** Features that are kept as a list of pairs compare by name. */
function paramsOf({ params }: RecipeDevice, type: DeviceType | undefined): Json {
  const value: Json = JSON.parse(params);
  if (!type || !isObject(value)) return value;
  for (const [key, pairs] of Object.entries(value)) {
    if (!Array.isArray(pairs) || !pairs.every(Array.isArray)) continue;
    if (hintAt(type, [key], 'control') === 'features')
      value[key] = Object.fromEntries(pairs as [string, Json][]);
  }
  return value;
}

function plain(
  kind: Difference['kind'],
  device: string | null,
  old: unknown,
  now: unknown,
): Difference[] {
  return sameJson(old, now)
    ? []
    : [{ kind, device, field: '', title: '', unit: null, old, new: now }];
}

function deviceDifferences(sides: (RecipeDevice | undefined)[], types: Types): Difference[] {
  const [before, after] = sides;
  const { name, type: typeName } = (after ?? before) as RecipeDevice;
  const type = types.get(typeName);
  const [old, now] = sides.map((side) => side && paramsOf(side, type));
  const shown = sides.map((side) => side && paramsOf(masked(side, type), type));
  const params = differingPaths(old, now, []).flatMap((path): Difference[] => {
    const [was, is] = shown.map((side) => {
      const value = side === undefined ? undefined : valueAt(side, path);
      if (sameJson(value, storedSecret)) return '***';
      return value === undefined && side !== undefined && type
        ? hintAt(type, path, 'default', side)
        : value;
    });
    // One side spells out the default that the other leaves out.
    if (was !== '***' && sameJson(was, is)) return [];
    return [
      {
        kind: 'param',
        device: name,
        field: path.join('.'),
        ...labelAt(
          type,
          path,
          valueAt(now, path.slice(0, 2)) === undefined ? (old ?? null) : (now ?? null),
        ),
        old: was,
        new: is,
      },
    ];
  });
  const files = differingPaths(before?.files, after?.files, []).map(([path = '']): Difference => {
    const [old, now] = sides.map((side) => valueAt(side?.files, [path]));
    return {
      kind: 'file',
      device: name,
      field: `${path}`,
      title: `${path}`,
      unit: null,
      old,
      new: now,
    };
  });
  const renamed = before && after ? plain('name', name, before.name, after.name) : [];
  return [...plain('device', name, before?.type, after?.type), ...renamed, ...params, ...files];
}

/** Devices are the same one if they have one id. */
function differencesIn(before: RecipeDevice[], after: RecipeDevice[], types: Types): Difference[] {
  const withId = (devices: RecipeDevice[], id: string): RecipeDevice | undefined =>
    devices.find((device) => device.id === id);
  const [was = [], is = []] = [before, after].map((devices) =>
    devices.filter(({ id }) => withId(before, id) && withId(after, id)),
  );
  const moved = was.some(({ id }, at) => id !== is[at]?.id);
  const names = (devices: RecipeDevice[]): string[] => devices.map(({ name }) => name);
  const order: Difference = {
    kind: 'order',
    device: null,
    field: '',
    title: '',
    unit: null,
    old: names(was),
    new: names(is),
  };
  const ids = new Set([...before, ...after].map(({ id }) => id));
  const sidesOf = (id: string): (RecipeDevice | undefined)[] => [
    withId(before, id),
    withId(after, id),
  ];
  return [
    ...(moved ? [order] : []),
    ...[...ids].flatMap((id) => deviceDifferences(sidesOf(id), types)),
  ];
}

/** Two recipes have no id in common, so a device is paired with one of its type and name, else of its type. */
function paired(before: RecipeDevice[], after: RecipeDevice[]): RecipeDevice[] {
  const alone = (devices: RecipeDevice[], others: RecipeDevice[]): RecipeDevice[] =>
    devices.filter(({ id }) => !others.some((other) => other.id === id));
  const free = new Set(alone(before, after));
  const ids = new Map<string, string>();
  for (const byName of [true, false]) {
    for (const { id, type, name } of alone(after, before)) {
      const twin = [...free].find(
        (other) => other.type === type && (!byName || other.name === name),
      );
      if (!twin || ids.has(id)) continue;
      free.delete(twin);
      ids.set(id, twin.id);
    }
  }
  return withIds(after, ids);
}

/** Field by field, with secrets masked. */
export function compareRecipes(before: Comparable, after: Comparable, types: Types): Difference[] {
  return [
    ...(['title', 'number', 'tags'] as const).flatMap((kind) =>
      plain(kind, null, before[kind], after[kind]),
    ),
    ...differencesIn(before.devices, paired(before.devices, after.devices), types),
  ];
}

/** What an edit did to a recipe's devices, for the audit trail. */
export function changesBetween(
  before: RecipeDevice[],
  after: RecipeDevice[],
  types: Types,
): AuditChange[] {
  return differencesIn(before, after, types).map(({ kind, device, field, old, new: now }) => {
    const names: Partial<Record<Difference['kind'], string>> = {
      name: `${device} (name)`,
      file: `${device}/${field}`,
      order: 'order',
    };
    return { field: names[kind] ?? [device, field].filter(Boolean).join('.'), old, new: now };
  });
}
