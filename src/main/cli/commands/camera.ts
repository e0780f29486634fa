import { writeFile } from 'node:fs/promises';
import { type Command, InvalidArgumentError } from 'commander';
import type { StationClient } from '../../../shared/client.ts';
import type { Feature } from '../../../shared/contract/cameras.ts';
import type { OutputOf } from '../../../shared/contract/index.ts';
import { StationError } from '../../../shared/errors.ts';
import { FeatureTree } from '../../../shared/features.ts';
import { valueAt } from '../../../shared/json.ts';
import { withClient } from '../client.ts';
import { printable, printJson, printTable } from '../output.ts';
import { addSettingsCommands } from './camera-settings.ts';

const NAMES_AT_ONCE = 80;

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  const found = await withClient(command, (client) => client.call('cameras.discover', {}));
  if (json) return printJson(found);
  if (found.length === 0)
    return console.error('No camera was found. Check its power and its cable.');
  printTable(
    ['SERIAL', 'VENDOR', 'MODEL', 'PROTOCOL', 'ADDRESS'],
    found.map(({ serial, vendor, model, protocol, address }) => [
      serial,
      vendor,
      model,
      protocol,
      address,
    ]),
  );
  for (const { problem } of found) if (problem) console.error(`Warning: ${printable(problem)}`);
}

/** The running device that has this name or id, or this camera. */
async function findDevice(client: StationClient, camera: string): Promise<string | undefined> {
  const { activeRecipe, devices } = await client.call('station.status', {});
  if (!activeRecipe) return undefined;
  const recipe = await client.call('recipes.get', { id: activeRecipe.id });
  const device = recipe.devices.find(({ id, name, params }) => {
    const hardware = ['serial', 'address', 'identifier'].map((key) => valueAt(params, [key]));
    return [id, name, ...hardware].includes(camera);
  });
  if (devices.some(({ id }) => id === device?.id)) return device?.id;
  if (device?.name !== camera && device?.id !== camera) return undefined;
  throw new StationError('unavailable', `${camera} is a device, and the station is not running.`);
}

async function examine(
  client: StationClient,
  camera: string,
): Promise<OutputOf<'cameras.examine'>> {
  const deviceId = await findDevice(client, camera);
  if (!deviceId) return client.call('cameras.examine', { camera });
  const tree = await client.call('cameras.tree', { deviceId });
  const all = new FeatureTree(tree).allNames();
  const features: Feature[] = [];
  for (let at = 0; at < all.length; at += NAMES_AT_ONCE) {
    const names = all.slice(at, at + NAMES_AT_ONCE).join();
    features.push(...(await client.call('cameras.features', { deviceId, names })));
  }
  return { tree, features };
}

function rangeOf({ choices, min, max, step, locked }: Feature): string {
  if (locked || choices) return locked ?? choices?.join(', ') ?? '';
  if (min === undefined && max === undefined) return '';
  return `${min ?? ''}..${max ?? ''}${step && step !== 1 ? ` by ${step}` : ''}`;
}

async function features(
  camera: string,
  { json }: { json?: boolean },
  command: Command,
): Promise<void> {
  const found = await withClient(command, (client) => examine(client, camera));
  const tree = new FeatureTree(found.tree);
  const held = new Map(found.features.map((feature) => [feature.name, feature]));
  const rows = tree
    .allNames()
    .map((name) => ({ node: tree.find(name), feature: held.get(name), name }));
  if (json)
    return printJson(rows.map(({ node, feature, name }) => ({ ...node, ...feature, name })));
  printTable(
    ['NAME', 'TYPE', 'VALUE', 'RANGE'],
    rows.map(({ name, node, feature }) => {
      const type = node?.type ?? '';
      if (!feature) return [name, type, '', type === 'command' ? '' : 'Not available now.'];
      return [name, type, `${feature.value} ${feature.unit ?? ''}`, rangeOf(feature)];
    }),
  );
}

function addSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name) return { ...earlier, [name.trim()]: value };
  throw new InvalidArgumentError('Write it as ExposureTime=8000.');
}

async function grab(
  camera: string,
  { output, set }: { output: string; set?: Record<string, string> },
  command: Command,
): Promise<void> {
  const base64 = await withClient(command, async (client) => {
    const deviceId = await findDevice(client, camera);
    if (!deviceId) return client.call('cameras.grab', { camera, features: set });
    if (set)
      throw new StationError('conflict', `The active recipe sets up ${camera}. Leave out --set.`);
    return client.call('cameras.snapshot', { deviceId });
  });
  await writeFile(output, String(base64), 'base64');
  console.log(printable(output));
}

export function addCameraCommands(program: Command): void {
  const camera = program.command('camera').description('find cameras, read them and take an image');
  const which = 'a serial number, an IP address, or a device of the running station';
  camera
    .command('list')
    .description('look for GigE Vision and USB3 Vision cameras, by broadcast')
    .option('--json', 'print JSON')
    .action(list);
  camera
    .command('features')
    .description('list every feature with its value and limits')
    .argument('<camera>', which)
    .option('--json', 'print JSON')
    .action(features);
  camera
    .command('grab')
    .description('save one image as a PNG, at full depth')
    .argument('<camera>', which)
    .option('-o, --output <file>', 'the file to write', 'image.png')
    .option('--set <feature=value>', 'set a feature first; may be repeated', addSetting)
    .action(grab);
  addSettingsCommands(camera, findDevice);
}
