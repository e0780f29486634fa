import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawn, run, teach } from '../drawn.fixture.ts';
import { painted, paletteOf, plain, relit } from './painted.fixture.ts';

const CAPS = {
  red: [200, 30, 35],
  orange: [230, 120, 25],
  yellow: [235, 215, 40],
  green: [40, 160, 70],
  blue: [35, 70, 200],
  pink: [235, 150, 175],
  brown: [95, 55, 30],
  white: [235, 235, 230],
  grey: [125, 126, 128],
  black: [18, 18, 20],
};
const { red, blue, green, white, grey, black } = CAPS;
const nameOf = (output) => output.reads[0].colour;

const lighting = fc.record({
  light: fc.double({ min: 0.7, max: 1, noNaN: true }),
  coding: fc.constantFrom('linear', 'sRGB'),
  noise: fc.integer({ min: 0, max: 5 }),
  seed: fc.nat(),
});
const cap = fc.constantFrom(...Object.keys(CAPS));

test('each of ten colours keeps its name down to 70 % of the light, with noise', () => {
  const taught = paletteOf(CAPS);
  fc.assert(
    fc.property(cap, lighting, (name, light) => {
      const output = run('colour', relit(plain(CAPS[name]), light), { expect: name }, { taught });
      expect(output).toMatchObject({ reads: [{ colour: name }], failure: undefined, warnings: [] });
      expect(output.measurements.share).toBeGreaterThan(90);
      expect(output.text).toBeUndefined();
    }),
    { numRuns: 200 },
  );
});

test('a colour that was not taught is taken for none of the nine others, in any of that light', () => {
  fc.assert(
    fc.property(cap, lighting, (name, light) => {
      const { [name]: untaught, ...others } = CAPS;
      // Brown is a dark orange, and lies at the very edge of its tolerances.
      const params = { by_brightness: ['brown', 'orange'].includes(name) };
      const output = run('colour', relit(plain(untaught), light), params, {
        taught: paletteOf(others),
      });
      expect(output.measurements.share).toBeLessThan(20);
    }),
    { numRuns: 100 },
  );
});

test('any colour is found again in 70 % of the light that it was taught in', () => {
  const level = fc.integer({ min: 0, max: 255 });
  fc.assert(
    fc.property(fc.tuple(level, level, level), lighting, (colour, light) => {
      const taught = paletteOf({ colour });
      const { measurements } = run('colour', relit(plain(colour), light), {}, { taught });
      expect(measurements.share).toBeGreaterThan(50);
    }),
    { numRuns: 200 },
  );
});

test('a dark shade of a hue counts as that colour, unless it is taught too or brightness is asked for', () => {
  const navy = [14, 28, 80];
  const nameWith = (colours, params) =>
    nameOf(run('colour', plain(navy), params, { taught: paletteOf(colours) }));
  expect(nameWith({ blue }, {})).toBe('blue');
  expect(nameWith({ blue, navy }, {})).toBe('navy');
  expect(nameWith({ blue }, { by_brightness: true })).toBe('');
});

test('a shade that passes though it is much darker than taught gets a warning, and less light gets none', () => {
  const warningsOf = (image) => run('colour', image, {}, { taught: paletteOf({ blue }) }).warnings;
  expect(warningsOf(plain([14, 28, 80]))[0].text).toMatch(/much darker than the taught blue/);
  expect(warningsOf(relit(plain(blue), { light: 0.7 }))).toEqual([]);
});

test('glare, shadow and noise in the dark have no hue', () => {
  const taught = paletteOf({ red, blue, pale: [150, 190, 200], navy: [12, 16, 45] });
  for (const colour of [[255, 255, 255], grey, black, [3, 3, 3]]) {
    const output = run('colour', relit(plain(colour), { noise: 4 }), {}, { taught });
    expect(nameOf(output)).toBe('');
  }
});

test('teaching takes the hue that prevails, and not the foil or the glare around it', () => {
  const pocket = painted((x) => (x < 14 ? blue : x < 18 ? red : white));
  const taught = teach('colour', pocket, {}, { exampleName: 'pill' });
  const shareOf = (colour) => run('colour', plain(colour), {}, { taught }).measurements.share;
  expect([blue, red, white].map(shareOf)).toEqual([100, 0, 0]);
});

test('a red on both sides of the start of the colour wheel is one colour, and so is a cyan', () => {
  for (const [one, other] of [
    [
      [200, 30, 45],
      [200, 45, 30],
    ],
    [
      [30, 185, 200],
      [30, 200, 185],
    ],
  ]) {
    const image = painted((x) => (x < 12 ? one : x < 24 ? other : green));
    const taught = teach('colour', image);
    expect(run('colour', plain(green), {}, { taught }).measurements.share).toBe(0);
    expect(run('colour', plain(one), {}, { taught }).measurements.share).toBe(100);
  }
});

test('the share is that of the best colour, in what is not left out', () => {
  const taught = paletteOf({ red, blue });
  const image = painted((x) => (x < 120 ? red : x < 320 ? blue : green), 400, 300);
  const whole = run('colour', image, {}, { taught });
  expect(nameOf(whole)).toBe('blue');
  expect(Math.abs(whole.measurements.share - 50)).toBeLessThan(1);
  const exclude = [{ shape: 'rectangle', x: 120, y: 0, width: 200, height: 300 }];
  const rest = run('colour', image, { exclude }, { taught });
  expect(nameOf(rest)).toBe('red');
  expect(Math.abs(rest.measurements.share - 60)).toBeLessThan(1);
});

test('a further example widens a colour, and the distance is to the nearest', () => {
  const faded = [215, 110, 112];
  const first = paletteOf({ red });
  expect(nameOf(run('colour', plain(faded), {}, { taught: first }))).toBe('');
  const taught = teach('colour', plain(faded), {}, { taught: first, exampleName: 'red' });
  for (const colour of [red, faded])
    expect(run('colour', plain(colour), {}, { taught }).measurements.distance).toBeCloseTo(0);
  // Red moves by 60 degrees as green rises from the weakest channel to the strongest.
  const { measurements } = run(
    'colour',
    plain([200, 52, 30]),
    {},
    { taught: paletteOf({ red: [200, 30, 30] }) },
  );
  expect(measurements.hue_shift).toBeCloseTo(7, 0);
});

test.for([10, 12, 16])('an image of %i bits is judged as one of 8 is', (bits) => {
  const { data, ...size } = plain(blue);
  const deep = Uint16Array.from(data, (level) => Math.round((level * (2 ** bits - 1)) / 255));
  const image = { ...size, format: `RGB${bits}`, data: new Uint8Array(deep.buffer) };
  expect(nameOf(run('colour', image, {}, { taught: paletteOf(CAPS) }))).toBe('blue');
  expect(nameOf(run('colour', plain(blue), {}, { taught: teach('colour', image) }))).toBe('good');
});

test('what cannot be judged fails with its cause', () => {
  const taught = paletteOf({ red, blue });
  const failure = (image, params, more = { taught }) =>
    run('colour', image, params, more).failure.text;
  const mono = drawn(8, 8, () => 100);
  const all = { shape: 'rectangle', x: 0, y: 0, width: 40, height: 40 };
  expect(failure(plain(red), {}, {})).toBe('It has not been taught');
  expect(failure(mono, {})).toMatch(/no colours/);
  expect(() => teach('colour', mono)).toThrow(/no colours/);
  expect(failure(plain(red), { expect: 'blue' })).toBe('It is red, not blue');
  expect(failure(plain(green), { expect: 'blue' })).toBe('It has none of the taught colours');
  expect(failure(plain(green), { expect: '' })).toMatch(/"" has not been taught/);
  expect(failure(plain(red), { expect: 'rde' })).toMatch(/"rde" has not been taught/);
  expect(failure(plain(red), { exclude: [all] })).toMatch(/left out/);
  expect(failure(plain(red), { region: { ...all, x: 5 } })).toMatch(/leaves the image/);
  const damaged = { key: 'damaged', bytes: taught.bytes.subarray(0, 30) };
  expect(() => run('colour', plain(red), {}, { taught: damaged })).toThrow(/Teach it again/);
});

test('two colours that only the light tells apart get a warning', () => {
  const taught = paletteOf({ white, silver: [190, 190, 186] });
  expect(run('colour', plain(white), {}, { taught }).warnings[0].text).toMatch(/^white and silver/);
});
