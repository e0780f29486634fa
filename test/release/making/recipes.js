import { HOLE } from '../plates.js';

const rectangle = (x, y, width, height) => ({ shape: 'rectangle', x, y, width, height });
const inspection = (name, params) => ({ type: 'inspection', name, params });
const gate = { type: 'gate-camera', name: 'Top' };

const hole = {
  type: 'caliper',
  name: 'Hole',
  position: 1,
  region: { shape: 'circle', ...HOLE },
  reach: 6,
  limits: { diameter: { min: 23, max: 25 } },
};
const lamp = {
  type: 'brightness',
  name: 'Lamp',
  region: rectangle(90, 26, 30, 16),
  limits: { mean: { min: 150, max: 200 } },
};

/** Active when the station stops. It needs no installed extension. */
export const bench = {
  id: 'bench',
  title: 'Bench',
  number: 5,
  devices: [
    {
      type: 'simulated-camera',
      name: 'Top',
      params: { trigger_mode: 'On', width: 64, height: 48 },
    },
    inspection('Light', { tools: { lamp: { type: 'brightness', name: 'Lamp' } } }),
  ],
};

export const recipes = [
  {
    id: 'plate',
    title: 'Plate Ø 6',
    number: 1,
    tags: ['milled', 'Größe 2'],
    devices: [
      gate,
      inspection('Plate', {
        images: 'all',
        alarm_reject_run: 3,
        outputs: ['hole.diameter', 'surface.count'],
        scale: { from: { x: 0, y: 0 }, to: { x: 100, y: 0 }, mm: 25 },
        tools: {
          find: { type: 'locate', name: 'Find', region: rectangle(22, 12, 146, 104) },
          hole: { ...hole, limits: { diameter: { min: 5.75, max: { __var: 'hole_max' } } } },
          surface: {
            type: 'difference',
            name: 'Surface',
            position: 2,
            region: rectangle(36, 26, 90, 22),
          },
          mark: { type: 'code', name: 'Mark', position: 3, region: rectangle(98, 44, 58, 60) },
        },
      }),
    ],
  },
  {
    id: 'pair',
    title: 'Two inspections',
    number: 2,
    devices: [
      gate,
      inspection('Size', { outputs: ['hole.diameter'], tools: { hole } }),
      inspection('Finish', { outputs: ['lamp.mean'], tools: { lamp } }),
    ],
  },
  { id: 'cap', title: 'Cap', number: 3, devices: [gate, inspection('Cap', { tools: { lamp } })] },
  {
    id: 'door',
    title: 'Door',
    number: 4,
    devices: [
      { type: 'url-camera', name: 'Door', params: { url: { __var: 'door_url' } } },
      inspection('Door', { tools: { hole } }),
    ],
  },
  { id: 'scrap', title: 'Scrap', number: 6, devices: [gate] },
];
