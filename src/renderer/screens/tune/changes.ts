import type { DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { DeviceEntry, RecipeDetail } from '../../../shared/contract/recipes.ts';
import { sameJson } from '../../../shared/json.ts';
import { type Field, fieldsOf } from '../../form/fields.ts';
import { isChanged } from '../../form/values.ts';
import { changesBetween } from './changes-between.ts';
import { fieldsOfInspection, isInspection, toolsIn } from './inspection/tool-fields.ts';
import { entriesIn } from './stored-features.ts';

/** A device of an unknown type gets one field, with all its params as JSON. */
export function fieldsOfDevice(device: DeviceEntry, types: DeviceTypeInfo[]): Field[] {
  const schema = types.find(({ type }) => type === device.type)?.schema;
  return schema && isInspection(device)
    ? fieldsOfInspection(device.params, schema)
    : fieldsOf(schema ?? {});
}

function isReordered(before: { id: string }[], after: { id: string }[]): boolean {
  const kept = (own: { id: string }[], others: { id: string }[]): string[] =>
    own.map(({ id }) => id).filter((id) => others.some((other) => other.id === id));
  return !sameJson(kept(before, after), kept(after, before));
}

/** A tool that comes or goes, the tools' order, a region, a pair of limits and the scale are one change each. */
function changesInInspection(
  device: DeviceEntry,
  committed: DeviceEntry,
  types: DeviceTypeInfo[],
): number {
  const schema = types.find(({ type }) => type === device.type)?.schema;
  const [was, is] = [toolsIn(committed.params, schema), toolsIn(device.params, schema)];
  const withTools = ({ params }: DeviceEntry): unknown => ({ tools: {}, ...(params as object) });
  const fields = fieldsOfDevice(device, types);
  const spellsOutDefaults = (path: (string | number)[]): boolean => {
    const below = fields.filter((field) => path.every((key, at) => field.path[at] === key));
    return (
      below.length > 0 && !below.some((field) => isChanged(field, device.params, committed.params))
    );
  };
  const paths = changesBetween(withTools(committed), withTools(device))
    .map(({ path }) => path.slice(0, path[0] === 'tools' ? (path[2] === 'limits' ? 4 : 3) : 1))
    .filter((path) => path[2] !== 'position')
    .filter((path) => path.length === 2 || path[0] === 'scale' || !spellsOutDefaults(path));
  return new Set(paths.map(String)).size + Number(isReordered(was, is));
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
  if (isInspection(device)) return others + changesInInspection(device, committed, types);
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
    removed + Number(isReordered(recipe.committedDevices, recipe.devices)),
  );
}
