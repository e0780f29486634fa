import { storedSecret } from '../../shared/contract/devices.ts';
import { type Json, sameJson, valueAt } from '../../shared/json.ts';
import type { DeviceType } from '../core/actors/device.ts';
import type { Secrets } from '../core/secrets.ts';
import type { RecipeDevice } from './model.ts';
import { hintAt, type ParamPath, schemaOf } from './params-schema.ts';
import { applyChanges } from './params-text.ts';

type Field = { path: ParamPath; value: Json };

const hasSecrets = new WeakMap<DeviceType, boolean>();

/** The fields that the type marks as secret and that hold something. */
export function secretFields(device: RecipeDevice, type: DeviceType | undefined): Field[] {
  if (!type) return [];
  if (!hasSecrets.has(type))
    hasSecrets.set(type, JSON.stringify(schemaOf(type)).includes('"secret":'));
  const below = (value: Json, path: ParamPath): Field[] => {
    if (value === null || value === '') return [];
    if (hintAt(type, path, 'secret')) return [{ path, value }];
    if (typeof value !== 'object') return [];
    const children = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
    return children.flatMap(([key, child]) => below(child, [...path, key]));
  };
  return hasSecrets.get(type) ? below(JSON.parse(device.params), []) : [];
}

function withFields(device: RecipeDevice, fields: Partial<Field>[]): RecipeDevice {
  if (fields.length === 0) return device;
  return { ...device, params: applyChanges(device.params, fields as Field[]) };
}

/** As the API shows it. */
export function masked(device: RecipeDevice, type: DeviceType | undefined): RecipeDevice {
  const fields = secretFields(device, type);
  return withFields(
    device,
    fields.map(({ path }) => ({ path, value: storedSecret })),
  );
}

/** An edit that sends back what the API showed keeps the secret that was there. */
export function unmasked(
  edited: RecipeDevice,
  before: RecipeDevice,
  type: DeviceType | undefined,
): RecipeDevice {
  const kept = secretFields(edited, type)
    .filter(({ value }) => sameJson(value, storedSecret))
    .map(({ path }) => ({ path, value: valueAt(JSON.parse(before.params), path) }));
  return withFields(edited, kept);
}

/** As it is stored: what came in clear is encrypted, and a secret of any form stays as it is. */
export async function sealed(
  device: RecipeDevice,
  type: DeviceType | undefined,
  secrets: Secrets,
): Promise<RecipeDevice> {
  const fields: Field[] = [];
  for (const { path, value } of secretFields(device, type)) {
    if (typeof value !== 'string' || secrets.isSecret(value)) continue;
    fields.push({ path, value: await secrets.seal(value) });
  }
  return withFields(device, fields);
}

/** As the running device gets it. The result must never be stored or sent. */
export async function opened(
  device: RecipeDevice,
  type: DeviceType,
  secrets: Secrets,
): Promise<RecipeDevice> {
  const fields: Field[] = [];
  for (const { path, value } of secretFields(device, type)) {
    if (!secrets.isSecret(value)) continue;
    const bytes = await secrets.open(value, [device.name, ...path].join('.'));
    fields.push({ path, value: new TextDecoder().decode(bytes) });
  }
  return withFields(device, fields);
}
