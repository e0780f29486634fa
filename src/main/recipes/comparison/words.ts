import { CALIBRATION_FILE } from '../../../shared/contract/calibration.ts';
import { storedSecret } from '../../../shared/contract/devices.ts';
import type { Difference } from '../../../shared/contract/library.ts';
import { isObject, type Json, sameJson, valueAt } from '../../../shared/json.ts';
import { FREE_OUTPUT } from '../../../shared/outputs.ts';
import { joined, type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import { labelAt, type ParamPath } from '../params-schema.ts';
import type { Side } from './side.ts';

/** A text is somebody's name, and is never translated. */
type Words = string | Phrase;

export const named = (name: string): Phrase => phrase('compare.name', '{name}', { name });

export const within = (outer: Words, inner: Words): Phrase =>
  phrase('compare.within', '{outer} › {inner}', { outer, inner });

export function happened(change: Difference['change'], what: Words): Phrase {
  if (change === 'added') return phrase('compare.added', '{what} added', { what });
  if (change === 'removed') return phrase('compare.removed', '{what} removed', { what });
  if (change === 'moved') return phrase('compare.moved', '{what} moved', { what });
  return phrase('compare.replaced', '{what} replaced', { what });
}

export const HEADINGS = {
  id: phrase('compare.id', 'Id'),
  title: phrase('compare.title', 'Title'),
  number: phrase('compare.number', 'Number for the PLC'),
  tags: phrase('compare.tags', 'Tags'),
  name: phrase('compare.device-name', 'Name'),
  type: phrase('compare.device-type', 'Device type'),
};

/** The fields and shapes of regions and scales have no titles in their schemas. */
const GEOMETRY = new Map([
  ['width', phrase('compare.width', 'Width')],
  ['height', phrase('compare.height', 'Height')],
  ['radius', phrase('compare.radius', 'Radius')],
  ['inner_radius', phrase('compare.inner-radius', 'Inner radius')],
  ['to_x', phrase('compare.to-x', 'End X')],
  ['to_y', phrase('compare.to-y', 'End Y')],
  ['from', phrase('compare.from', 'Start')],
  ['to', phrase('compare.to', 'End')],
  ['shape', phrase('compare.shape', 'Shape')],
  ['rectangle', phrase('compare.rectangle', 'Rectangle')],
  ['circle', phrase('compare.circle', 'Circle')],
  ['line', phrase('compare.line', 'Line')],
]);

function titleFromKey(key: string): Phrase {
  const words = key.replaceAll('_', ' ');
  return GEOMETRY.get(key) ?? phraseOf(words.charAt(0).toUpperCase() + words.slice(1));
}

/** The titles on the way to a field, leaving out the first `from` steps. */
export function labelOf(side: Side, path: ParamPath, from = 0): Phrase {
  const hasTitle = side.textHint(path, 'title') !== undefined;
  const steps = path.flatMap((key, at): Phrase | [] => {
    const [here, parent] = [path.slice(0, at + 1), path.slice(0, at)];
    const isLast = at === path.length - 1;
    if (at < from) return [];
    if (side.isItem(here)) return named(side.nameOfItem(here));
    if (side.hint(parent, 'control') === 'features') return named(String(key));
    const onlyHolds = side.hint(here, 'orderedBy') || side.hint(here, 'control') === 'features';
    if (onlyHolds && !isLast) return [];
    const title = side.textHint(here, 'title');
    if (title !== undefined) return phraseOf(title);
    return hasTitle ? [] : titleFromKey(String(key));
  });
  const [first = phrase('compare.settings', 'Settings'), ...rest] = steps;
  return rest.reduce((outer, inner) => within(outer, inner), first);
}

/** What an item has been taught goes by the item's name. */
export function labelOfFile(sides: Side[], file: string): Phrase {
  if (file === CALIBRATION_FILE && sides.some(({ type }) => type?.kind === 'camera'))
    return phrase('compare.calibration', 'Calibration');
  for (const side of sides) {
    for (const list of Object.keys(isObject(side.params) ? side.params : {})) {
      const ending = side.textHint([list], 'taughtFile');
      const owner = ending && side.itemsAt([list]).find((key) => key + ending === file);
      if (owner)
        return within(side.nameOfItem([list, owner]), phrase('compare.taught', 'Taught image'));
    }
  }
  return named(file);
}

function outputsInWords(side: Side, list: string, outputs: Json[]): Phrase {
  const places = outputs.map((output, at) => {
    const [key = '', name = ''] = String(output).split('.');
    let what = phrase('compare.output-orphaned', 'removed tool');
    if (output === FREE_OUTPUT) what = phrase('compare.output-free', 'free');
    else if (side.itemsAt([list]).includes(key)) {
      const title = side.textHint([list, key, 'limits', name], 'measurement') ?? name;
      what = within(side.nameOfItem([list, key]), phraseOf(title));
    }
    return phrase('compare.output', '{number}: {what}', { number: at + 1, what });
  });
  return joined(places, 'items');
}

/** Each field below a path that is set, with its title. */
function fieldsInWords(side: Side, path: ParamPath, value: Json, from: number): Phrase[] {
  if (isObject(value) && !('__var' in value) && !sameJson(value, storedSecret))
    return Object.entries(value).flatMap(([key, child]) =>
      fieldsInWords(side, [...path, key], child, from),
    );
  if (value === null) return [];
  const words = alwaysInWords(side, path, value);
  return [phrase('compare.field', '{field}: {words}', { field: labelOf(side, path, from), words })];
}

function alwaysInWords(side: Side, path: ParamPath, value: Json): Phrase {
  const own = inWords(side, path, value);
  if (own) return own;
  if (typeof value !== 'number') return named(value === null ? '–' : String(value));
  const { unit } = labelAt(side.type, path, side.params, side.calibrated);
  return unit
    ? phrase('compare.quantity', '{value} {unit}', { value, unit: phraseOf(unit) })
    : phrase('compare.amount', '{value}', { value });
}

function itemInWords(side: Side, path: ParamPath, item: Json): Phrase {
  const hidden = ['type', 'name', side.hint(path.slice(0, -1), 'orderedBy')];
  const fields = Object.entries(isObject(item) ? item : {})
    .filter(([key]) => !hidden.includes(key))
    .flatMap(([key, value]) => fieldsInWords(side, [...path, key], value, path.length));
  // An item is named after its kind unless it is given a name.
  const kind = side.textHint([...path, 'name'], 'default') ?? String(valueAt(item, ['type']) ?? '');
  return joined([kind, ...fields], 'items');
}

/** How a value reads. A plain number or text needs no words. */
export function inWords(side: Side, path: ParamPath, value: Json | undefined): Phrase | undefined {
  if (value === undefined || value === null) return undefined;
  if (sameJson(value, storedSecret)) return named('***');
  const name = valueAt(value, ['__var']);
  if (typeof name === 'string') return phrase('compare.variable', 'Variable {name}', { name });
  if (side.isItem(path)) return itemInWords(side, path, value);
  if (isObject(value)) return joined(fieldsInWords(side, path, value, path.length), 'items');
  if (Array.isArray(value)) {
    const list = side.textHint(path, 'measurementsOf');
    if (list) return outputsInWords(side, list, value);
    return joined(
      value.map((entry, at) => alwaysInWords(side, [...path, at], entry)),
      'items',
    );
  }
  const label = valueAt(side.hint(path, 'labels'), [String(value)]);
  if (typeof label === 'string') return phraseOf(label);
  if (typeof value === 'boolean')
    return value ? phrase('compare.on', 'On') : phrase('compare.off', 'Off');
  if (side.hint(path, 'control') === 'device' && value !== '') {
    const device = side.devices.find(({ id }) => id === value);
    return device ? named(device.name) : phrase('compare.device-gone', 'A removed device');
  }
  return path.at(-1) === 'shape' ? GEOMETRY.get(String(value)) : undefined;
}
