import { storedSecret } from '../../../shared/contract/devices.ts';
import type { Difference } from '../../../shared/contract/library.ts';
import { isObject, type Json, sameJson, valueAt } from '../../../shared/json.ts';
import { phrase } from '../../../shared/phrase.ts';
import { labelAt, type ParamPath } from '../params-schema.ts';
import { movedKeys } from './order.ts';
import type { Side } from './side.ts';
import { happened, inWords, labelOf } from './words.ts';

/** One is absent where a device has been added or removed. */
export type Sides = [before: Side | undefined, after: Side | undefined];

/** A variable or a secret is one value, though it is written as an object. */
function hasFields(value: Json | undefined): boolean {
  if (value === undefined) return true;
  return isObject(value) && !('__var' in value || '.c5encval' in value || isSecret(value));
}

const isSecret = (value: Json | undefined): boolean => sameJson(value, storedSecret);

export function changeOf(old: unknown, now: unknown): Difference['change'] {
  if (old === undefined) return 'added';
  return now === undefined ? 'removed' : 'changed';
}

function differenceAt(sides: Sides, path: ParamPath): Difference {
  const [before, after] = sides;
  const [old, now] = sides.map((side) => side?.valueAt(path));
  const side = (now === undefined ? before : after) as Side;
  return {
    kind: 'param',
    device: side.device.name,
    field: path.join('.'),
    ...labelAt(side.type, path, side.params, side.calibrated),
    old: isSecret(old) ? '***' : old,
    new: isSecret(now) ? '***' : now,
    change: changeOf(old, now),
    path,
    label: labelOf(side, path),
    oldLabel: before && inWords(before, path, old),
    newLabel: after && inWords(after, path, now),
  };
}

/** An item that is on one side only is one difference, with all that is set in it. */
function wholeItem(sides: Sides, path: ParamPath): Difference {
  const difference = differenceAt(sides, path);
  const { change, label } = difference;
  const place = sides[1]?.itemsAt(path.slice(0, -1)).indexOf(String(path.at(-1)));
  return { ...difference, title: label.text, summary: happened(change, label), place };
}

function itemDifferences(sides: Sides, path: ParamPath, orderedBy: string): Difference[] {
  const [before, after] = sides;
  const [was = [], is = []] = sides.map((side) => side?.itemsAt(path));
  const typeOf = (side: Side | undefined, key: string): Json | undefined =>
    valueAt(side?.params, [...path, key, 'type']);
  const kept = is.filter((key) => was.includes(key) && typeOf(before, key) === typeOf(after, key));
  const moved = movedKeys(was, kept);
  const move = (key: string): Difference => {
    const what = after?.nameOfItem([...path, key]) ?? key;
    const [from, to] = [was.indexOf(key) + 1, is.indexOf(key) + 1];
    return {
      ...differenceAt(sides, [...path, key, orderedBy]),
      change: 'moved',
      place: to - 1,
      summary: happened('moved', what),
      oldLabel: phrase('compare.place', 'Place {place}', { place: from }),
      newLabel: phrase('compare.place', 'Place {place}', { place: to }),
    };
  };
  const removed = was.filter((key) => !kept.includes(key));
  return [
    ...removed.map((key) => wholeItem([before, undefined], [...path, key])),
    ...is.flatMap((key) => {
      if (!kept.includes(key)) return wholeItem([undefined, after], [...path, key]);
      // The numbers that order the items count only where the order changes.
      const fields = fieldDifferences(sides, [...path, key], orderedBy);
      return moved.includes(key) ? [move(key), ...fields] : fields;
    }),
  ];
}

function fieldDifferences(sides: Sides, path: ParamPath, except?: string): Difference[] {
  const keys = new Set(sides.flatMap((side) => Object.keys(side?.valueAt(path) ?? {})));
  return [...keys]
    .filter((key) => key !== except)
    .flatMap((key) => paramDifferences(sides, [...path, key]));
}

/** What differs at a path and below it. A default that one side spells out is no difference. */
export function paramDifferences(sides: Sides, path: ParamPath = []): Difference[] {
  const [storedBefore, storedAfter] = sides.map((side) => side?.storedAt(path));
  const [old, now] = sides.map((side) => side?.valueAt(path));
  const isSetAlike = JSON.stringify(storedBefore) === JSON.stringify(storedAfter);
  if (isSetAlike && (sameJson(old, now) || sides.includes(undefined))) return [];

  // A circle and a line have no field in common, though both have an `x`.
  const isOtherShape = old && now && valueAt(old, ['shape']) !== valueAt(now, ['shape']);
  if (hasFields(old) && hasFields(now) && !isOtherShape) {
    const orderedBy = (sides[1] ?? sides[0])?.textHint(path, 'orderedBy');
    if (orderedBy) return itemDifferences(sides, path, orderedBy);
    return fieldDifferences(sides, path);
  }
  // Masked secrets look alike, so where both sides are set, what is stored decides.
  const areBothSet = storedBefore !== undefined && storedAfter !== undefined;
  const isSame = areBothSet ? sameJson(storedBefore, storedAfter) : sameJson(old, now);
  return isSame ? [] : [differenceAt(sides, path)];
}
