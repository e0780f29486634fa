import type { Difference } from '../../../shared/contract/library.ts';
import { sameJson, valueAt } from '../../../shared/json.ts';
import { joined, phraseOf } from '../../../shared/phrase.ts';
import { isCalibrated } from '../calibrated.ts';
import { withIds } from '../copies.ts';
import type { RecipeDevice, RecipeHeading } from '../model.ts';
import type { Types } from '../validation.ts';
import { movedKeys } from './order.ts';
import { changeOf, paramDifferences, type Sides } from './params.ts';
import { Side } from './side.ts';
import { HEADINGS, happened, labelOfFile, named } from './words.ts';

export type Comparable = Pick<RecipeHeading, 'title' | 'number' | 'tags'> & {
  devices: RecipeDevice[];
};

/** Of a difference that is neither a param nor a file. */
const NO_FIELD = { field: '', title: '', unit: null };

function headingDifferences(before: Comparable, after: Comparable): Difference[] {
  return (['title', 'number', 'tags'] as const)
    .filter((kind) => !sameJson(before[kind], after[kind]))
    .map((kind) => ({
      kind,
      device: null,
      ...NO_FIELD,
      old: before[kind],
      new: after[kind],
      change: 'changed',
      label: HEADINGS[kind],
    }));
}

/** That the device has come or gone, or has another type or name. */
function identityDifferences(sides: Sides, device: string): Difference[] {
  const [before, after] = sides;
  const [old, now] = sides.map((side) => side?.device.type);
  const [oldLabel, newLabel] = sides.map(
    (side) => side && phraseOf(side.type?.title ?? side.device.type),
  );
  const change = changeOf(old, now);
  const own = { device, ...NO_FIELD, change };
  const ofType: Difference = {
    kind: 'device',
    ...own,
    old,
    new: now,
    label: HEADINGS.type,
    oldLabel,
    newLabel,
  };
  if (!before || !after) {
    const place = after?.devices.indexOf(after.device);
    return [{ ...ofType, summary: happened(change, device), place }];
  }
  const name = before.device.name;
  const ofName: Difference = { kind: 'name', ...own, old: name, new: device, label: HEADINGS.name };
  return [ofType, ofName].filter((difference) => difference.old !== difference.new);
}

function fileDifferences(sides: Sides, device: string): Difference[] {
  const present = sides.filter((side) => side !== undefined).reverse();
  const paths = new Set(sides.flatMap((side) => Object.keys(side?.device.files ?? {})));
  return [...paths].flatMap((path): Difference | [] => {
    const [old, now] = sides.map((side) => valueAt(side?.device.files, [path]));
    if (old === now) return [];
    const [change, label] = [changeOf(old, now), labelOfFile(present, path)];
    return {
      kind: 'file',
      device,
      field: path,
      title: path,
      unit: null,
      old,
      new: now,
      change,
      label,
      summary: happened(change, label),
    };
  });
}

function orderDifferences(before: RecipeDevice[], after: RecipeDevice[]): Difference[] {
  const idsOf = (devices: RecipeDevice[]): string[] => devices.map(({ id }) => id);
  const namesOf = (devices: RecipeDevice[], ids: string[]): string[] =>
    devices.filter(({ id }) => ids.includes(id)).map(({ name }) => name);
  const moved = namesOf(after, movedKeys(idsOf(before), idsOf(after)));
  if (moved.length === 0) return [];
  const label = joined(moved.map(named), 'items');
  return [
    {
      kind: 'order',
      device: null,
      ...NO_FIELD,
      old: namesOf(before, idsOf(after)),
      new: namesOf(after, idsOf(before)),
      change: 'moved',
      label,
      summary: happened('moved', label),
    },
  ];
}

/** Devices are the same one if they have one id. */
export function compareDevices(
  before: RecipeDevice[],
  after: RecipeDevice[],
  types: Types,
): Difference[] {
  const sideOf = (devices: RecipeDevice[], id: string): Side | undefined => {
    const device = devices.find((other) => other.id === id);
    if (!device) return undefined;
    return new Side(device, types.get(device.type), devices, isCalibrated(device, devices, types));
  };
  const names = new Map([...before, ...after].map(({ id, name }) => [id, name]));
  const ofDevices = [...names].flatMap(([id, name]) => {
    const sides: Sides = [sideOf(before, id), sideOf(after, id)];
    return [
      ...identityDifferences(sides, name),
      ...paramDifferences(sides).map((difference) => ({ ...difference, device: name })),
      ...fileDifferences(sides, name),
    ];
  });
  return [...orderDifferences(before, after), ...ofDevices];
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
    ...headingDifferences(before, after),
    ...compareDevices(before.devices, paired(before.devices, after.devices), types),
  ];
}
