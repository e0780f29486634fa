import { storedSecret } from '../../shared/contract/devices.ts';
import { isObject, type Json, sameJson, valueAt } from '../../shared/json.ts';
import type { DeviceType } from '../core/actors/device.ts';
import type { RecipeDevice } from './model.ts';
import { hintAt, labelAt, type ParamPath } from './params-schema.ts';
import { masked } from './secret-params.ts';
import type { Variables } from './validation.ts';

export interface SheetField {
  /** The name of the part of the params that it belongs to, such as a tool. */
  part: string | null;
  title: string;
  value: Json;
  /** The title of the value, if it has one, which then stands without a unit. */
  label: string | null;
  unit: string | null;
  variable: string | null;
}

export interface DeviceSheet {
  name: string;
  title: string;
  fields: SheetField[];
  files: { path: string; sha256: string }[];
}

/** Every setting of a device that counts, with defaults and variables filled in and secrets masked. */
export function sheetOf(
  device: RecipeDevice,
  type: DeviceType | undefined,
  variables: Variables,
  calibrated = false,
): DeviceSheet {
  const params: Json = JSON.parse(masked(device, type).params);
  const hint = (path: ParamPath, keyword: string): Json | undefined =>
    type && hintAt(type, path, keyword, params);
  const isInUse = (path: ParamPath): boolean =>
    Object.entries(hint(path, 'when') ?? {}).every(([key, values]) => {
      const other = [...path.slice(0, -1), key];
      return (values as Json[]).includes(valueAt(params, other) ?? hint(other, 'default') ?? '');
    });

  const fieldsAt = (
    path: ParamPath,
    given: Json | undefined,
    part: string | null,
  ): SheetField[] => {
    const stored = given === undefined ? hint(path, 'default') : given;
    const variable = (valueAt(stored, ['__var']) as string | undefined) ?? null;
    const value = sameJson(stored, storedSecret)
      ? '***'
      : variable
        ? variables.get(variable)
        : stored;
    const properties = hint(path, 'properties');
    const hasTitles = Object.keys(properties ?? {}).some((key) => hint([...path, key], 'title'));
    const isOneRow = properties && !hasTitles && path.length > 0 && hint(path, 'title');
    if ((isObject(value) || (value === undefined && properties)) && !isOneRow) {
      const name = path.length === 2 ? valueAt(value, ['name']) : undefined;
      const keys = [...new Set([properties, value].flatMap((side) => Object.keys(side ?? {})))];
      return keys
        .filter((key) => isInUse([...path, key]) && !(name && key === 'name'))
        .flatMap((key) =>
          fieldsAt([...path, key], valueAt(value, [key]), name ? String(name) : part),
        );
    }
    if (value === undefined || value === null || value === '' || sameJson(value, [])) return [];
    const { title, unit } = labelAt(type, path, params, calibrated);
    const label = (valueAt(hint(path, 'labels'), [String(value)]) as string | undefined) ?? null;
    return [
      {
        part,
        title: part ? title.replace(`${part} › `, '') : title,
        value,
        label,
        unit: label === null ? unit : null,
        variable,
      },
    ];
  };
  return {
    name: device.name,
    title: type?.title ?? device.type,
    fields: fieldsAt([], params, null),
    files: Object.entries(device.files).map(([path, sha256]) => ({ path, sha256 })),
  };
}
