import { t } from 'i18next';
import type { DeviceTypeInfo } from '../../../../shared/contract/devices.ts';
import type { OutputOf } from '../../../../shared/contract/index.ts';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { valueAt } from '../../../../shared/json.ts';
import { titleFromKey } from '../../../form/fields.ts';
import { say } from '../../../language/say.ts';
import { fieldsOfDevice } from '../../tune/changes.ts';

type Differing = OutputOf<'fleet.compare'>['fields'];

export interface FleetRow {
  title: string;
  unit?: string | undefined;
  /** One a station. Null where it does not set the field. */
  values: unknown[];
}

const JOINT = ' › ';

function split(field: string): { name: string; path: string[] } {
  const at = field.lastIndexOf(JOINT);
  if (at < 0) return { name: field, path: [] };
  return { name: field.slice(0, at), path: field.slice(at + JOINT.length).split('.') };
}

const toolField = (name: string, path: string[], key: string): string =>
  `${name}${JOINT}tools.${path[1]}.${key}`;

/** Whether it differs only because some stations lack its whole device or tool, which has a row. */
function followsFromOwner({ field, values }: Differing[number], fields: Differing): boolean {
  const { name, path } = split(field);
  const ownerFields = path[0] === 'tools' ? [name, toolField(name, path, 'type')] : [name];
  const owners = fields.filter(
    (other) => other.field !== field && ownerFields.includes(other.field),
  );
  const whereOwned = values.filter((_, at) => owners.every((owner) => owner.values[at] !== null));
  return new Set(whereOwned).size === 1;
}

/** Words the fields that differ, with the titles that this station's `devices` have for them. */
export function fleetRows(
  fields: Differing,
  devices: DeviceEntry[],
  types: DeviceTypeInfo[],
): FleetRow[] {
  const rowOf = ({ field, values: texts }: Differing[number]): FleetRow => {
    const { name, path } = split(field);
    const values: unknown[] = texts.map((text) => JSON.parse(text ?? 'null'));
    const titled = (...titles: unknown[]): string => [name, ...titles].filter(Boolean).join(JOINT);
    if (path.length === 0) {
      const titles = values.map(
        (value) => say(types.find(({ type }) => type === value)?.title) ?? value,
      );
      return { title: name, values: titles };
    }
    if (path[0] === '(files)') {
      const marks = [...new Set(values.filter(Boolean))];
      const sets = values.map(
        (mark) => mark && t('fleet.fileSet', { number: marks.indexOf(mark) + 1 }),
      );
      return { title: titled(t('deviceMenu.files')), values: sets };
    }
    const device = devices.find((other) => other.name === name);
    const known = device && fieldsOfDevice(device, types).find(({ key }) => key === path.join('.'));
    const titlesFrom = (step: number): string[] =>
      known ? [known.title] : path.slice(step).map((key) => say(titleFromKey(key)));
    if (path[0] !== 'tools') return { title: titled(...titlesFrom(0)), unit: known?.unit, values };
    const theirName = fields
      .find((other) => other.field === toolField(name, path, 'name'))
      ?.values.find(Boolean);
    const tool =
      valueAt(device?.params, [...path.slice(0, 2), 'name']) ??
      JSON.parse(theirName ?? 'null') ??
      path[1];
    if (path[2] === 'type')
      return {
        title: titled(tool),
        values: values.map((type) => type && say(titleFromKey(String(type)))),
      };
    return { title: titled(tool, ...titlesFrom(2)), unit: known?.unit, values };
  };
  return fields.filter((one) => !followsFromOwner(one, fields)).map(rowOf);
}
