import type { Json } from '../../sdk.ts';

/* Six chain links on a tray. All regions are on the first link, and follow each of the six. */

const MM_PER_PIXEL = 0.14;
const FIRST_LINK = { x: 38, y: 24 };

const pixels = (mm: number): number => Math.round((10 * mm) / MM_PER_PIXEL) / 10;
const circle = (x: number, radius: number): Json => ({
  shape: 'circle',
  x: pixels(FIRST_LINK.x + x),
  y: pixels(FIRST_LINK.y),
  radius: pixels(radius),
});

function hole(name: string, x: number): Record<string, Json> {
  return {
    type: 'caliper',
    name,
    region: circle(x, 4),
    polarity: 'dark-to-light',
    reach: 14,
    limits: { diameter: { min: 7.8, max: 8.2 } },
  };
}

const tools: Record<string, Record<string, Json>> = {
  link: {
    type: 'locate',
    name: 'Link',
    region: {
      shape: 'rectangle',
      x: pixels(FIRST_LINK.x - 26),
      y: pixels(FIRST_LINK.y - 12),
      width: pixels(52),
      height: pixels(24),
    },
    max_count: 8,
    limits: { count: { min: 6, max: 6 } },
  },
  'left-hole': hole('Left hole', -14),
  'right-hole': hole('Right hole', 14),
  pitch: {
    type: 'geometry',
    name: 'Pitch',
    first: 'left-hole.circle',
    second: 'right-hole.circle',
    limits: { distance: { min: 27.8, max: 28.2 } },
  },
  paint: {
    type: 'colour',
    name: 'Paint',
    region: circle(0, 2.8),
    expect: 'blue',
    limits: { share: { min: 60 } },
  },
};

export const trayInspection = {
  trigger: 'continuous',
  scale: { from: { x: 0, y: 780 }, to: { x: 1000, y: 780 }, mm: 140 },
  tools: Object.fromEntries(
    Object.entries(tools).map(([id, tool], position) => [id, { ...tool, position }]),
  ),
};
