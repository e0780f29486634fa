import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import bwip from 'bwip-js';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../test/outside.ts';
import { drawn, run, teach } from './drawn.fixture.ts';

async function read(file) {
  const { data, info } = await sharp(file)
    .flatten({ background: '#fff' })
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, format: 'Mono8', data };
}

test.for(['automatic', 'local'])(
  'blob counts 24 coins with the %s threshold',
  async (threshold, { skip }) => {
    const folder = sharedData('images/coins', skip);
    const image = await read(
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith('.png')),
      ),
    );
    expect(run('blob', image, { threshold }).measurements.count).toBe(24);
  },
);

test('blob measures the largest, and cleans up specks, gaps and bridges', () => {
  const disc = (x, y) => Math.hypot(x - 40.3, y - 50) < 25;
  const square = (x, y) => x > 100 && x < 130 && y > 35 && y < 65;
  const bridge = (x, y) => x > 60 && x < 105 && y > 49 && y < 51;
  const gap = (x) => x > 114 && x < 116;
  const image = drawn(
    160,
    100,
    (x, y) => ((disc(x, y) || square(x, y) || bridge(x, y)) && !gap(x) ? 30 : 200),
    { noise: 3 },
  );
  const measure = (params) =>
    run('blob', image, { polarity: 'dark', threshold: 'fixed', level: 115, ...params })
      .measurements;
  expect(
    [{}, { close: 2 }, { open: 2 }, { open: 2, close: 2 }, { open: 2, max_area: 1000 }].map(
      (params) => measure(params).count,
    ),
  ).toEqual([2, 1, 3, 2, 2]);
  const { area, x, y, roundness } = measure({ open: 2 });
  expect(Math.abs(area / (Math.PI * 25 ** 2) - 1)).toBeLessThan(0.02);
  expect(Math.hypot(x - 40.3, y - 50)).toBeLessThan(0.3);
  expect(roundness).toBeGreaterThan(0.9);
  expect(measure({ open: 2, min_roundness: 0.9 }).count).toBe(1);
});

test('blob finds the patches that a flood fill finds', () => {
  const side = 12;
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: side ** 2, maxLength: side ** 2 }), (cells) => {
      const left = new Set(cells.flatMap((on, at) => (on ? at : [])));
      const flood = (x, y) =>
        x >= 0 && x < side && left.delete(y * side + x)
          ? [-1, 0, 1].reduce(
              (sum, dy) => sum + flood(x - 1, y + dy) + flood(x, y + dy) + flood(x + 1, y + dy),
              1,
            )
          : 0;
      const areas = [...left].map((at) => flood(at % side, Math.floor(at / side))).filter(Boolean);
      const image = {
        width: side,
        height: side,
        format: 'Mono8',
        data: Uint8Array.from(cells, (on) => 255 * on),
      };
      expect(
        run('blob', image, { threshold: 'fixed', min_area: 1, fill_holes: false }).measurements,
      ).toMatchObject({
        count: areas.length,
        area: Math.max(0, ...areas),
      });
    }),
  );
});

test('brightness gives mean, contrast and colour on one scale for every depth', () => {
  const stripes = drawn(20, 20, (x) => (x < 10 ? 100 : 200));
  const region = { shape: 'rectangle', x: 6, y: 2, width: 8, height: 8 };
  expect(run('brightness', stripes, { region }).measurements).toEqual({ mean: 150, contrast: 50 });
  const deep = {
    ...stripes,
    format: 'Mono16',
    data: new Uint8Array(Uint16Array.from(stripes.data, (grey) => grey * 257).buffer),
  };
  expect(run('brightness', deep, { region }).measurements.mean).toBeCloseTo(150, 6);
  const orange = {
    width: 2,
    height: 1,
    format: 'RGB8',
    data: Uint8Array.of(250, 120, 10, 240, 130, 20),
  };
  expect(run('brightness', orange).measurements).toMatchObject({ red: 245, green: 125, blue: 15 });
});

test.for(['blob', 'brightness', 'caliper', 'code'])(
  '%s fails where its region has left the image',
  async (type) => {
    const region = { shape: 'circle', x: 30, y: 30, radius: 8 };
    const { failure } = await run(
      type,
      drawn(60, 60, () => 99),
      { region },
      { pose: { x: 28, y: 0, angle: 0 } },
    );
    expect(failure.text).toMatch(/image/);
  },
);

test.for([
  ['datamatrix-1', 21],
  ['qrcode-3', 42],
  ['code128-1', 7],
])('code reads of %s at least %i, and none wrongly', async ([name, least], { skip }) => {
  const folder = sharedData(`images/codes/${name}`, skip);
  let right = 0;
  for (const file of readdirSync(folder).filter((file) => file.endsWith('.png'))) {
    const { text } = await run('code', await read(join(folder, file)));
    if (text === undefined) continue;
    expect(text, file).toBe(readFileSync(join(folder, file.replace(/png$/, 'txt')), 'utf8'));
    right++;
  }
  expect(right).toBeGreaterThanOrEqual(least);
});

test.for([
  ['code39', 'LOT-0042'],
  ['ean13', '4006381333931'],
  ['interleaved2of5', '00420815'],
  ['datamatrix', 'LOT-0042'],
])('code reads %s, and fails it unless all of it matches the pattern', async ([bcid, text]) => {
  const image = await read(await bwip.toBuffer({ bcid, text, scale: 3, padding: 20 }));
  expect(await run('code', image, { match: '[\\w-]+' })).toEqual(
    expect.not.objectContaining({ failure: expect.anything() }),
  );
  expect(await run('code', image, { match: '\\w' })).toMatchObject({
    text,
    failure: { key: 'tool.code-mismatch', text: 'The code does not match' },
  });
  expect((await run('code', image, { symbology: 'qr' })).failure.text).toBe('No code was read');
});

test('code gives the centre of its code in the image, not in its region', async () => {
  const code = await bwip.toBuffer({ bcid: 'datamatrix', text: 'LOT-0042', scale: 3, padding: 20 });
  const image = await read(code);
  const region = {
    shape: 'rectangle',
    x: 30,
    y: 20,
    width: image.width - 30,
    height: image.height - 20,
  };
  const { centre } = (await run('code', image, { region })).figures;
  expect(Math.hypot(centre.x - image.width / 2, centre.y - image.height / 2)).toBeLessThan(1.5);
});

test('difference marks a spot on a moved part, and accepts it once that part is taught too', () => {
  const part = (shift, spot) =>
    drawn(
      120,
      100,
      (x, y) =>
        Math.abs(x - shift - 50) < 30 &&
        Math.abs(y - 50) < 30 &&
        !(spot && Math.hypot(x - shift - 40, y - 60) < 4)
          ? 180
          : 40,
      { noise: 3 },
    );
  const params = { region: { shape: 'rectangle', x: 10, y: 10, width: 80, height: 80 } };
  const pose = { x: 12.5, y: 0, angle: 0 };
  const taught = teach('difference', part(0, false), params);
  expect(run('difference', part(12.5, false), params, { taught, pose }).measurements.count).toBe(0);
  expect(run('difference', part(12.5, false), params, { taught }).measurements.count).toBe(2);
  const spotted = part(12.5, true);
  const { measurements, shapes } = run('difference', spotted, params, { taught, pose });
  expect(measurements.count).toBe(1);
  const [{ points }] = shapes;
  expect(
    Math.hypot((points[0].x + points[2].x) / 2 - 52.5, (points[0].y + points[2].y) / 2 - 60),
  ).toBeLessThan(1.5);
  const both = teach('difference', spotted, params, { taught, pose });
  expect(run('difference', spotted, params, { taught: both, pose }).measurements).toMatchObject({
    count: 0,
    taught_parts: 2,
  });
});
