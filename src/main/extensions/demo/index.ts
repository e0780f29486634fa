import { DefaultRecipes, defineExtension, type Json, type NewRecipe } from '../../sdk.ts';

type Device = NonNullable<NewRecipe['devices']>[number];

function simulated(name: string, serial: string, params: Record<string, Json>): Device {
  return { type: 'simulated-camera', name, params: { serial, ...params } };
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
];

export default defineExtension('demo', (station) => {
  station.contribute(DefaultRecipes, { create: () => recipes });
});
