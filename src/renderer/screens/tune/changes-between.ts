import type { ParamChange } from '../../../shared/contract/recipes.ts';
import { isObject, type Json, sameJson, valueAt } from '../../../shared/json.ts';

/** The smallest changes that turn one value into another, so that the rest keeps its spelling. */
export function changesBetween(
  from: unknown,
  to: unknown,
  path: ParamChange['path'] = [],
): ParamChange[] {
  if (sameJson(from, to)) return [];
  const below = (keys: (string | number)[]): ParamChange[] =>
    keys.flatMap((key) => changesBetween(valueAt(from, [key]), valueAt(to, [key]), [...path, key]));
  if (isObject(from) && isObject(to)) return below(Object.keys({ ...from, ...to }));
  if (Array.isArray(from) && Array.isArray(to)) {
    // What is left over goes from the end, so that the places of the others hold.
    return below([...to.keys(), ...[...from.keys()].slice(to.length).reverse()]);
  }
  return [to === undefined ? { path } : { path, value: to as Json }];
}
