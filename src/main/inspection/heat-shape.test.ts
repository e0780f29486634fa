import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Shape } from '../../shared/areas.ts';
import { heatShape } from './heat-shape.ts';

const BOX = { x: 10, y: 20, width: 30, height: 40 };

test('a heat map is a closed path that follows the part', () => {
  const shape = heatShape({ columns: 2, rows: 1, levels: [-5, 300] }, BOX, {
    x: 1,
    y: 2,
    angle: 0,
  });
  expect(Shape.parse(shape)).toMatchObject({
    kind: 'path',
    closed: true,
    points: [
      { x: 11, y: 22 },
      { x: 41, y: 22 },
      { x: 41, y: 62 },
      { x: 11, y: 62 },
    ],
    heat: { columns: 2, rows: 1, levels: Buffer.from([0, 255]).toString('base64') },
  });
  expect(() => heatShape({ columns: 2, rows: 2, levels: [1] }, BOX)).toThrow('2 by 2 cells');
});

test('a fine grid is made coarse, and its one hot cell stays hot and in its place', () => {
  const side = fc.integer({ min: 1, max: 300 });
  const keepsPeak = (columns, rows, seed) => {
    const levels = new Uint8Array(columns * rows);
    const hot = seed % levels.length;
    levels[hot] = 200;
    const { heat } = heatShape({ columns, rows, levels }, BOX);
    const x = Math.floor((((hot % columns) + 0.5) * heat.columns) / columns);
    const y = Math.floor(((Math.floor(hot / columns) + 0.5) * heat.rows) / rows);
    expect(Math.max(heat.columns, heat.rows)).toBeLessThanOrEqual(128);
    expect(Buffer.from(heat.levels, 'base64')[y * heat.columns + x]).toBe(200);
  };
  fc.assert(fc.property(side, side, fc.nat(), keepsPeak), { seed: 1, numRuns: 30 });
});
