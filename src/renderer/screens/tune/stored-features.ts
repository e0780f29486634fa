import type { ParamChange } from '../../../shared/contract/recipes.ts';
import type { FeatureTree } from '../../../shared/features.ts';
import { isObject, type Json } from '../../../shared/json.ts';
import type { Field } from '../../form/fields.ts';
import { valueIn } from '../../form/values.ts';

/** The features in params, whether they are kept as a map or as Pilatus's list of pairs. */
export function entriesIn(params: unknown, field: Field): [string, Json][] {
  const stored = valueIn(params, field);
  if (isObject(stored)) return Object.entries(stored);
  return Array.isArray(stored) ? (stored.filter(Array.isArray) as [string, Json][]) : [];
}

/** By the names that the camera gives them. */
export function featuresIn(params: unknown, field: Field, tree: FeatureTree): Map<string, Json> {
  const entries = entriesIn(params, field);
  return new Map([...tree.fold(entries)].map(([name, at]) => [name, entries[at]?.[1] ?? null]));
}

/** After `GainSelector: Red`, a bare `Gain` would be the red one. It is then written `Gain[All]`. */
function unambiguous(name: string, before: [string, Json][], tree: FeatureTree): string {
  const node = tree.find(name);
  if (!node || tree.fold([...before, [name, null]]).get(name) === before.length) return name;
  const selection = tree.selection(node, tree.chosenIn(name));
  return node.name + selection.map(([, value]) => `[${value}]`).join('');
}

/** Sets features, or with undefined leaves them to the camera. The other entries stay as written. */
export function featureChanges(
  params: unknown,
  field: Field,
  tree: FeatureTree,
  values: Record<string, Json | undefined>,
): ParamChange[] {
  const isList = Array.isArray(valueIn(params, field));
  const entries = entriesIn(params, field);
  const changes: ParamChange[] =
    entries.length === 0 ? [{ path: field.path, value: isList ? [] : {} }] : [];
  const pathOf = (at: number): ParamChange['path'] => [
    ...field.path,
    isList ? at : (entries[at]?.[0] ?? ''),
  ];
  const append = (name: string, value: Json): void => {
    entries.push([name, value]);
    changes.push({ path: pathOf(entries.length - 1), value: isList ? [name, value] : value });
  };

  for (const [name, value] of Object.entries(values)) {
    const place = (): number | undefined => tree.fold(entries).get(name);
    const [at, node] = [place(), tree.find(name)];
    if (value === undefined) {
      for (let last = at; last !== undefined; last = place()) {
        changes.push({ path: pathOf(last) });
        entries.splice(last, 1);
      }
    } else if (at !== undefined)
      changes.push({ path: [...pathOf(at), ...(isList ? [1] : [])], value });
    else if (node && isList) {
      // As Pilatus would need it: the selectors first, then the bare name.
      for (const [selector, chosen] of tree.selection(node, tree.chosenIn(name))) {
        append(selector, tree.find(selector)?.type === 'integer' ? Number(chosen) : chosen);
      }
      append(node.name, value);
    } else append(unambiguous(name, entries, tree), value);
  }
  // An empty map that the params did not have would be a change of its own.
  return entries.length === 0 && !isList ? [{ path: field.path }] : changes;
}
