import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  DefaultRecipes,
  defineExtension,
  Environment,
  type Json,
  type NewRecipe,
} from '../../sdk.ts';
import { inspections, stampInspection } from './inspections.ts';
import { trayInspection } from './tray.ts';

type Device = NonNullable<NewRecipe['devices']>[number];

/** As a camera on a good network has. */
const DELAYS = { latency_ms: 3, jitter_ms: 2 };

function simulated(name: string, serial: string, params: Record<string, Json>): Device {
  return { type: 'simulated-camera', name, params: { serial, ...DELAYS, ...params } };
}

const recipes: NewRecipe[] = [
  {
    id: 'flange',
    title: 'Flange DN40',
    number: 1,
    tags: ['demo', 'turned', 'steel'],
    devices: [simulated('Top', 'SIM-0001', { product: 'flange' })],
  },
  {
    id: 'gear',
    title: 'Spur gear Z24',
    number: 2,
    tags: ['demo', 'hobbed', 'steel'],
    devices: [simulated('Top', 'SIM-0001', { product: 'gear', exposure_us: 4400 })],
  },
  {
    id: 'bracket',
    title: 'Mounting bracket',
    number: 3,
    tags: ['demo', 'milled', 'aluminium'],
    devices: [
      simulated('Top', 'SIM-0001', { product: 'bracket', exposure_us: 4600 }),
      simulated('Backlight', 'SIM-0002', { product: 'bracket', lighting: 'backlight' }),
    ],
  },
  {
    id: 'replay',
    title: 'Image replay',
    number: 4,
    tags: ['demo', 'files'],
    devices: [{ type: 'file-camera', name: 'Photos', params: {} }],
  },
  {
    id: 'tray',
    title: 'Tray of chain links',
    // Scripts that set up a new station count on 5 being free.
    number: 100,
    tags: ['demo', 'stamped', 'colour'],
    devices: [
      { type: 'file-camera', name: 'Top', params: { samples: 'trays', interval_ms: 1500 } },
    ],
  },
];

const programs: Record<string, Json> = { ...inspections, tray: trayInspection };

/** Files of `resources`, by the names that the pages know them by. */
const pictures: Record<string, Record<string, string>> = {
  flange: { 'good.jpg': 'samples/1-flange.jpg', 'reject.webp': 'samples/4-flange-defective.webp' },
  gear: { 'good.webp': 'samples/2-gear.webp', 'reject.jpg': 'samples/5-gear-defective.jpg' },
  bracket: { 'good.jpg': 'samples/3-bracket.jpg', 'backlit.png': 'samples/6-bracket-backlit.png' },
  tray: { 'good.jpg': 'trays/1-good.jpg', 'reject.jpg': 'trays/3-wrong-paint.jpg' },
};

function instructions({ id = '' }: NewRecipe, packageFolder: string): Device {
  const resources = join(packageFolder, 'resources');
  const demo = join(resources, 'demo', id);
  const pages = readdirSync(demo).filter((name) => name.endsWith('.tpl.toml'));
  const files = Object.fromEntries([
    ...pages.map((name) => [name, join(demo, name)]),
    ...Object.entries(pictures[id] ?? {}).map(([name, sample]) => [name, join(resources, sample)]),
  ]);
  return {
    type: 'instructions',
    name: 'Instructions',
    params: { confirm_changeover: id === 'bracket' },
    files,
  };
}

/** With what its tools were taught by `scripts/teach-demo.js` and `scripts/draw-trays.js`. */
function inspected(recipe: NewRecipe, packageFolder: string): NewRecipe {
  const params = programs[recipe.id ?? ''];
  if (!params) return recipe;
  const folder = join(packageFolder, 'resources', 'demo', recipe.id ?? '');
  const files = readdirSync(folder)
    .filter((name) => name.endsWith('.taught'))
    .map((name) => [name, join(folder, name)]);
  const inspection = {
    type: 'inspection',
    name: 'Inspection',
    params,
    files: Object.fromEntries(files),
  };
  return {
    ...recipe,
    devices: [...(recipe.devices ?? []), inspection, instructions(recipe, packageFolder)],
  };
}

/** It locates the flange as the flange's own recipe does. */
function stampRecipe(packageFolder: string): NewRecipe {
  const files = { 'part.taught': join(packageFolder, 'resources/demo/flange/part.taught') };
  return {
    id: 'stamp',
    title: 'Stamp check',
    number: 101,
    tags: ['demo', 'print'],
    devices: [
      simulated('Top', 'SIM-0001', { product: 'flange', defect_percent: 0 }),
      { type: 'inspection', name: 'Inspection', params: stampInspection, files },
    ],
  };
}

export default defineExtension('demo', (station) => {
  station.contribute(DefaultRecipes, {
    needs: { environment: Environment },
    create: ({ environment: { packageFolder } }) => [
      ...recipes.map((recipe) => inspected(recipe, packageFolder)),
      stampRecipe(packageFolder),
    ],
  });
});
