import type { ToolInfo } from '../../../../shared/contract/inspection.ts';
import type { ParamChange } from '../../../../shared/contract/recipes.ts';
import { type Json, valueAt } from '../../../../shared/json.ts';
import { variableOf } from '../../../form/values.ts';

type Kind = ToolInfo['measurements'][number];

/** What a tool's entry holds at a path once a change is made, or else the default. Both paths start at the entry. */
function valueAfter(info: ToolInfo, entry: unknown, path: string[], change?: ParamChange): Json {
  const isChanged = change?.path.every((key, at) => key === path[at]);
  const stored =
    change && isChanged
      ? valueAt(change.value, path.slice(change.path.length))
      : valueAt(entry, path);
  if (stored !== undefined) return stored;
  const inSchema = path.flatMap((key) => ['properties', key]);
  return valueAt(info.schema, [...inSchema, 'default']) ?? null;
}

/** Whether a tool measures this with its params as they are, or as they are after a change. */
export function isMeasured(
  { when = {} }: Pick<Kind, 'when'>,
  info: ToolInfo,
  entry: unknown,
  change?: ParamChange,
): boolean {
  return Object.entries(when).every(([key, values]) => {
    const value = valueAfter(info, entry, key.split('.'), change);
    return variableOf(value) !== undefined || values.includes(value);
  });
}

export function hasLimits({ name }: Kind, info: ToolInfo, entry: unknown): boolean {
  return ['min', 'max'].some((side) => valueAfter(info, entry, ['limits', name, side]) !== null);
}

/** The measurements with limits that a change takes from a tool. Those limits would reject every part. */
export function staleLimits(info: ToolInfo, entry: unknown, change: ParamChange): Kind[] {
  return info.measurements.filter(
    (kind) =>
      hasLimits(kind, info, entry) &&
      isMeasured(kind, info, entry) &&
      !isMeasured(kind, info, entry, change),
  );
}
