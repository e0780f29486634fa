import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../cameras/simulated/noise.ts';
import { run, teach } from '../drawn.fixture.ts';
import { Surface } from './definition.ts';
import { examples, forget } from './tool.ts';

const [WIDTH, HEIGHT] = [200, 160];
const REGION = { shape: 'rectangle', x: 36, y: 32, width: 128, height: 96 };
const PIT = { x: 76, y: 100 };

/** A brushed plate with a dark bore. Each has its own grain and light, and lies a little off. */
function plate(seed, { pits = [], light = 1, pose = { x: 0, y: 0, angle: 0 } } = {}) {
  const random = seededRandom(seed, 0);
  const grain = Array.from({ length: 400 }, () => 14 * (random() - 0.5));
  const [gain, offX, offY] = [light * (0.9 + 0.2 * random()), random() - 0.5, random() - 0.5];
  const [cos, sin] = [Math.cos(pose.angle), Math.sin(pose.angle)];
  const data = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, at) => {
    const [u, v] = [(at % WIDTH) + 0.5 - pose.x, Math.floor(at / WIDTH) + 0.5 - pose.y];
    const [x, y] = [cos * u + sin * v, cos * v - sin * u];
    const bore = Math.min(1, Math.max(0, 14 - Math.hypot(x - 130 - offX, y - 60 - offY)));
    const isPit = pits.some((pit) => Math.hypot(x - pit.x, y - pit.y) < 4);
    const grey = (isPit ? 90 : 150 + grain[Math.floor(y / 2) + 100]) * (1 - 0.7 * bore);
    return gain * grey + 6 * random();
  });
  return { width: WIDTH, height: HEIGHT, format: 'Mono8', data };
}

const plates = (count) => Array.from({ length: count }, (_, at) => plate(at + 1));

function taughtWith(images, params = { region: REGION }) {
  return images.reduce(
    (taught, image, at) => teach('surface', image, params, { taught, exampleName: `part ${at}` }),
    null,
  );
}

const TAUGHT = taughtWith(plates(12));
const judge = (image, params = {}, more = {}) =>
  run('surface', image, { region: REGION, ...params }, { taught: TAUGHT, ...more });
const listed = (taught) => examples({ params: Surface.parse({ region: REGION }), taught });

test('good parts pass that it has never seen, also in less light', () => {
  for (let seed = 100; seed < 110; seed++) {
    const { measurements, warnings } = judge(plate(seed, { light: seed % 2 ? 0.7 : 1 }));
    expect(measurements).toMatchObject({ count: 0, area: 0, taught_parts: 12 });
    expect(measurements.score).toBeLessThan(100);
    expect(warnings).toEqual([]);
  }
});

test('a pit is counted, placed and hottest on the heat map', () => {
  const { measurements, figures, shapes } = judge(plate(100, { pits: [PIT] }));
  expect(measurements.count).toBe(1);
  expect(measurements.score).toBeGreaterThan(100);
  expect(Math.hypot(figures.centre.x - PIT.x, figures.centre.y - PIT.y)).toBeLessThan(5);
  const { columns, rows, levels } = shapes[0].heat;
  const heat = [...Buffer.from(levels, 'base64')];
  const column = Math.floor(((PIT.x - REGION.x) / REGION.width) * columns);
  const row = Math.floor(((PIT.y - REGION.y) / REGION.height) * rows);
  expect(heat[row * columns + column]).toBeGreaterThan(128);
  expect(heat[columns - 1]).toBeLessThan(128);
});

test('it follows the part, and gives the place in the image', () => {
  const pose = { x: 22, y: -14, angle: 0.15 };
  expect(judge(plate(100, { pose }), {}, { pose }).measurements.count).toBe(0);
  expect(judge(plate(100, { pose })).measurements.count).toBeGreaterThan(0);
  const { x, y } = judge(plate(100, { pose, pits: [PIT] }), {}, { pose }).measurements;
  const [cos, sin] = [Math.cos(pose.angle), Math.sin(pose.angle)];
  const inImage = [pose.x + cos * PIT.x - sin * PIT.y, pose.y + sin * PIT.x + cos * PIT.y];
  expect(Math.hypot(x - inImage[0], y - inImage[1])).toBeLessThan(5);
});

test('a part that lies a few pixels off passes, and its pit is still found where it is', () => {
  const pose = { x: -6, y: 4, angle: 0 };
  expect(judge(plate(100, { pose })).measurements.count).toBe(0);
  const { count, x, y } = judge(plate(100, { pose, pits: [PIT] })).measurements;
  expect(count).toBe(1);
  expect(Math.hypot(x - PIT.x - pose.x, y - PIT.y - pose.y)).toBeLessThan(4);
});

test('there is a defect exactly when the score is above the limit, which does not move the score', () => {
  const image = plate(100);
  const { score } = judge(image).measurements;
  fc.assert(
    fc.property(fc.integer({ min: 25, max: 120 }), (limit) => {
      const { measurements } = judge(image, { limit });
      expect([measurements.score, measurements.count > 0]).toEqual([score, score > limit]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('what is left out is not judged, and leaving all out fails the part', () => {
  const image = plate(100, { pits: [PIT] });
  expect(
    judge(image, { exclude: [{ shape: 'circle', ...PIT, radius: 28 }] }).measurements.count,
  ).toBe(0);
  expect(judge(image, { exclude: [REGION] }).failure.key).toBe('tool.too-much-left-out');
});

test('a black, white or featureless image is no good part', () => {
  for (const level of [0, 150, 255]) {
    const image = { ...plate(1), data: new Uint8Array(WIDTH * HEIGHT).fill(level) };
    expect(judge(image).measurements.count).toBeGreaterThan(0);
  }
});

test('on a plain surface too, a part fails if the light is far off or nothing can be seen', () => {
  const region = { shape: 'rectangle', x: 8, y: 90, width: 96, height: 64 };
  const dim = Array.from({ length: 6 }, (_, at) => plate(at + 1, { light: 0.4 }));
  const taught = taughtWith(dim, { region });
  const faultOf = (image) => judge(image, { region }, { taught }).failure?.key;
  expect([0.1, 0.3, 1.3].map((light) => faultOf(plate(100, { light })))).toEqual([
    'surface.too-dark',
    undefined,
    'surface.too-light',
  ]);
  const blank = { ...plate(1), data: new Uint8Array(WIDTH * HEIGHT).fill(60) };
  expect(faultOf(blank)).toBe('surface.too-plain');
});

test('it fails a part that it cannot judge, and says why', () => {
  const reasonOf = (params, more) => judge(plate(100), params, more).failure.key;
  expect(reasonOf({}, { taught: null })).toBe('tool.untaught');
  expect(reasonOf({}, { taught: taughtWith(plates(4)) })).toBe('surface.too-few');
  expect(reasonOf({}, { pose: { x: 60, y: 0, angle: 0 } })).toBe('tool.region-outside');
  expect(reasonOf({ region: { ...REGION, x: 20 } })).toBe('tool.beyond-taught');
  expect(reasonOf({ region: null })).toBe('tool.beyond-taught');
});

test('it warns while fewer than ten parts are taught', () => {
  const { warnings } = judge(plate(100), {}, { taught: taughtWith(plates(6)) });
  expect(warnings.map(({ key }) => key)).toEqual(['surface.few']);
});

test('an image that is taught twice counts once', () => {
  expect(listed(taughtWith([...plates(3), plate(2)]))).toMatchObject(
    [0, 1, 2].map((at) => ({ name: `part ${at}`, score: null, isOdd: false })),
  );
});

test('a bad part among the taught is pointed out, and forgetting it leaves no trace', () => {
  const taught = taughtWith([...plates(12), plate(50, { pits: [PIT] })]);
  const odd = listed(taught).filter(({ isOdd }) => isOdd);
  expect(odd.map(({ name }) => name)).toEqual(['part 12']);
  expect(forget({ taught, keys: [odd[0].key] })).toEqual(TAUGHT.bytes);
});

test('a taught file whose grid has been changed is refused as damaged', () => {
  const text = Buffer.from(TAUGHT.bytes).toString('latin1');
  for (const columns of ['0', '17', '1e9', '"x"']) {
    const bytes = Buffer.from(text.replace('"columns":16', `"columns":${columns}`), 'latin1');
    expect(() => listed({ key: `${columns} columns`, bytes })).toThrow('cannot be read');
  }
});

test('a region of any size and shape gives a score', () => {
  const images = plates(6);
  const side = fc.integer({ min: 2, max: 60 });
  fc.assert(
    fc.property(side, side, (width, height) => {
      const region = { shape: 'rectangle', x: 100.5, y: 40, width, height };
      const taught = taughtWith(images.slice(1), { region });
      expect(judge(images[0], { region }, { taught }).measurements.score).toBeGreaterThan(0);
    }),
    { seed: 1, numRuns: 15 },
  );
});

test('a taught file that is cut short is refused as damaged', () => {
  fc.assert(
    fc.property(fc.nat(TAUGHT.bytes.length - 1), (length) => {
      const taught = { key: `cut at ${length}`, bytes: TAUGHT.bytes.subarray(0, length) };
      expect(() => judge(plate(1), {}, { taught })).toThrow('cannot be read');
    }),
    { seed: 1, numRuns: 15 },
  );
});
