import { isObject, type Json, valueAt } from '../../../shared/json.ts';
import type { DeviceType } from '../../core/actors/device.ts';
import type { RecipeDevice } from '../model.ts';
import { hintAt, type ParamPath } from '../params-schema.ts';
import { masked } from '../secret-params.ts';

/** Features that are kept as a list of pairs compare by name. */
function paramsOf({ params }: RecipeDevice, type: DeviceType | undefined): Json {
  const value: Json = JSON.parse(params);
  if (!type || !isObject(value)) return value;
  for (const [key, pairs] of Object.entries(value)) {
    if (!Array.isArray(pairs) || !pairs.every(Array.isArray)) continue;
    if (hintAt(type, [key], 'control') === 'features')
      value[key] = Object.fromEntries(pairs as [string, Json][]);
  }
  return value;
}

/**
 * A device on one side of a comparison, read by its own type's schema. An item is an entry of a
 * map whose schema says what it is `orderedBy`, as a tool is. Its key is its identity.
 */
export class Side {
  readonly device: RecipeDevice;
  readonly type: DeviceType | undefined;
  /** All devices of its recipe. */
  readonly devices: RecipeDevice[];
  /** With secrets masked. */
  readonly params: Json;
  /** Its lengths are in millimetres, by its camera's calibration. */
  readonly calibrated: boolean;
  readonly #stored: Json;

  constructor(
    device: RecipeDevice,
    type: DeviceType | undefined,
    devices: RecipeDevice[],
    calibrated = false,
  ) {
    this.calibrated = calibrated;
    this.device = device;
    this.type = type;
    this.devices = devices;
    this.params = paramsOf(masked(device, type), type);
    this.#stored = paramsOf(device, type);
  }

  hint(path: ParamPath, keyword: string): Json | undefined {
    return this.type && hintAt(this.type, path, keyword, this.params);
  }

  textHint(path: ParamPath, keyword: string): string | undefined {
    const hint = this.hint(path, keyword);
    return typeof hint === 'string' ? hint : undefined;
  }

  /** For telling whether two secrets differ. It must not be shown. */
  storedAt(path: ParamPath): Json | undefined {
    return valueAt(this.#stored, path);
  }

  /** What holds: the value that is set, or else the default of a field whose parent exists. */
  valueAt(path: ParamPath): Json | undefined {
    const set = valueAt(this.params, path);
    if (set !== undefined || path.length === 0) return set;
    const parent = this.valueAt(path.slice(0, -1));
    if (!isObject(parent)) return undefined;
    const inherited = valueAt(parent, path.slice(-1));
    return inherited === undefined ? this.hint(path, 'default') : inherited;
  }

  isItem(path: ParamPath): boolean {
    return path.length > 0 && this.hint(path.slice(0, -1), 'orderedBy') !== undefined;
  }

  /** The keys of a map's items, in their order. */
  itemsAt(path: ParamPath): string[] {
    const orderedBy = this.textHint(path, 'orderedBy') ?? '';
    const rank = (key: string): number =>
      Number(valueAt(this.params, [...path, key, orderedBy])) || 0;
    const items = this.valueAt(path);
    return Object.keys(isObject(items) ? items : {}).sort((a, b) => rank(a) - rank(b));
  }

  nameOfItem(path: ParamPath): string {
    const name = this.valueAt([...path, 'name']);
    return typeof name === 'string' ? name : String(path.at(-1));
  }
}
