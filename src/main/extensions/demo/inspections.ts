import type { Json } from '../../sdk.ts';

/* The parts were taught as if they lay straight, in the middle of the simulated camera's image. */

const MM_PER_PIXEL = 0.18;
const MIDDLE = { x: 612, y: 512 };

type Tool = Record<string, Json>;

const pixels = (mm: number): number => Math.round((10 * mm) / MM_PER_PIXEL) / 10;
const circle = (x: number, y: number, radius: number): Tool => ({
  shape: 'circle',
  x: MIDDLE.x + pixels(x),
  y: MIDDLE.y + pixels(y),
  radius: pixels(radius),
});

function bore(name: string, x: number, y: number, diameter: number): Tool {
  const limits = { diameter: { min: diameter - 0.4, max: diameter + 0.6 } };
  return {
    type: 'caliper',
    name,
    region: circle(x, y, diameter / 2),
    polarity: 'dark-to-light',
    edge: 'first',
    contrast: 10,
    reach: 12,
    limits,
  };
}

function boreCircle(count: number, radius: number, diameter: number): Tool[] {
  return Array.from({ length: count }, (_, at) => {
    const angle = (2 * Math.PI * (at + 0.5)) / count;
    return bore(`Bore ${at + 1}`, radius * Math.cos(angle), radius * Math.sin(angle), diameter);
  });
}

function part(region: Json, turn: number, bores: Tool[], pattern: Tool = {}): [string, Tool][] {
  const loose = { contrast: 8, tolerance_percent: 18, edge_tolerance: 1, min_area: 40 };
  return [
    [
      'part',
      { type: 'locate', name: 'Part', region, angle_range: turn, min_score: 35, ...pattern },
    ],
    ...bores.map((tool, at): [string, Tool] => [`bore-${at + 1}`, tool]),
    ['surface', { type: 'difference', name: 'Surface', region, ...loose }],
  ];
}

/**
 * A turned face looks the same at any angle, since its sheen goes with the light. Compared without
 * being turned back, it can be held to tolerances that show a fine scratch.
 */
function turnedFace(inner: number, outer: number): [string, Tool] {
  const region = { ...circle(0, 0, outer), inner_radius: pixels(inner) };
  const tight = { contrast: 8, tolerance_percent: 18, edge_tolerance: 0, min_area: 16 };
  return ['face', { type: 'difference', name: 'Face', region, turn: false, ...tight }];
}

function inspection(
  ...tools: [string, Tool][]
): { tools: Record<string, Tool> } & Record<string, Json> {
  return {
    trigger: 'at-rest',
    scale: { from: { x: 112, y: 960 }, to: { x: 1112, y: 960 }, mm: 1000 * MM_PER_PIXEL },
    tools: Object.fromEntries(tools.map(([id, tool], position) => [id, { ...tool, position }])),
  };
}

/** The teeth and two of the six bores are left out, so that the keyway and the stamp stand out. */
const gearPattern = {
  region: circle(0, 0, 43),
  exclude: [circle(30.3, 17.5, 9), circle(-30.3, -17.5, 9)],
};

/** The flange's size and rating are dot-peened on an arc between two of its bores. */
const stamp: Tool = {
  type: 'text',
  name: 'Stamp',
  region: { shape: 'rectangle', x: 484, y: 132, width: 256, height: 72 },
  mask: 'AA99 AA99',
  polarity: 'dark',
  expect: 'DN40 PN16',
};

const bracketBox = { shape: 'rectangle', x: 200, y: 232, width: 824, height: 560 };
const bracketBores = [
  bore('Bore 1', -56, 30, 11),
  bore('Bore 2', 56, 30, 11),
  bore('Bore 3', -24, -36, 6.8),
  bore('Bore 4', 24, -36, 6.8),
];

export const inspections = {
  flange: inspection(...part(circle(0, 0, 76), 180, boreCircle(4, 55, 18)), turnedFace(20.5, 45)),
  gear: inspection(
    ...part(circle(0, 0, 66.5), 180, boreCircle(6, 35, 13), gearPattern),
    turnedFace(42.5, 52),
  ),
  bracket: inspection(...part(bracketBox, 25, bracketBores)),
};

/** In a recipe of its own, so that a new station does not load the reader of print until it is asked to. */
export const stampInspection = inspection(
  ['part', inspections.flange.tools.part as Tool],
  ['stamp', stamp],
);
