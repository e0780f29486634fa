import type { DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { DeviceEntry, RecipeDetail } from '../../../shared/contract/recipes.ts';
import { sameJson } from '../../../shared/json.ts';
import { type Field, fieldsOf } from '../../form/fields.ts';
import { isChanged } from '../../form/values.ts';
import { changesBetween } from './history.ts';
import { fieldsOfInspection, isInspection } from './inspection/tool-fields.ts';
import { entriesIn } from './stored-features.ts';

/** A device of an unknown type gets one field, with all its params as JSON. */
export function fieldsOfDevice(device: DeviceEntry, types: DeviceTypeInfo[]): Field[] {
  const schema = types.find(({ type }) => type === device.type)?.schema;
  return schema && isInspection(device)
    ? fieldsOfInspection(device.params, schema)
    : fieldsOf(schema ?? {});
}

/** A new device is one change, whatever has been set in it. */
export function changesInDevice(
  device: DeviceEntry,
  recipe: RecipeDetail,
  types: DeviceTypeInfo[],
): number {
  const committed = recipe.committedDevices.find(({ id }) => id === device.id);
  if (!committed) return 1;
  const others =
    Number(device.name !== committed.name) + Number(device.filesMark !== committed.filesMark);
  if (isInspection(device)) {
    // A region, a pair of limits and the scale are one change each.
    const paths = changesBetween(committed.params, device.params).map(({ path }) =>
      path.slice(0, path[0] === 'tools' ? (path[2] === 'limits' ? 4 : 3) : 1),
    );
    return others + new Set(paths.map(String)).size;
  }
  return fieldsOfDevice(device, types).reduce((count, field) => {
    if (!isChanged(field, device.params, committed.params)) return count;
    if (field.control.kind !== 'features') return count + 1;
    const [now, was] = [device, committed].map(({ params }) => new Map(entriesIn(params, field)));
    const names = new Set([...(now?.keys() ?? []), ...(was?.keys() ?? [])]);
    return (
      count + ([...names].filter((name) => !sameJson(now?.get(name), was?.get(name))).length || 1)
    );
  }, others);
}

export function changesInRecipe(recipe: RecipeDetail, types: DeviceTypeInfo[]): number {
  const kept = new Set(recipe.devices.map(({ id }) => id));
  const removed = recipe.committedDevices.filter(({ id }) => !kept.has(id)).length;
  return recipe.devices.reduce(
    (sum, device) => sum + changesInDevice(device, recipe, types),
    removed,
  );
}
