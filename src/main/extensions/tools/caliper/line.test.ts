import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawn, run } from '../drawn.fixture.ts';

/** Stripes of these grey levels, each 20 px wide. */
const stripes = (...greys) =>
  drawn(20 * greys.length, 16, (x) => greys[Math.min(Math.floor(x / 20), greys.length - 1)]);
const measure = (image, params) => run('caliper', image, params).measurements;
const near = (value) => expect.closeTo(value, 1);

test('a width is found when its trailing edge is the stronger', () => {
  expect(measure(stripes(150, 50, 200)).width).toEqual(near(20));
});

test('a faint edge beyond the strongest does not take the place of its partner', () => {
  expect(measure(stripes(150, 50, 200, 200, 175)).width).toEqual(near(20));
});

test('with a polarity, the best pair that begins with it is found before the strongest edge', () => {
  const image = stripes(50, 150, 150, 50, 250);
  expect(measure(image, { polarity: 'dark-to-light' }).width).toEqual(near(40));
});

test('a light bar is not measured on a part that has only a dark one', () => {
  expect(measure(stripes(200, 50, 200), { polarity: 'dark-to-light' }).width).toBeUndefined();
});

test('the last edge has a width too, as the first has', () => {
  const image = stripes(50, 200, 50, 200, 50);
  expect(measure(image, { edge: 'first' })).toMatchObject({ position: near(20), width: near(60) });
  expect(measure(image, { edge: 'last' })).toMatchObject({ position: near(80), width: near(60) });
});

test('the position is that of the strongest edge, and noise does not choose between two alike', () => {
  expect(measure(stripes(150, 50, 200)).position).toEqual(near(40));
  expect(measure(stripes(198, 50, 200)).position).toEqual(near(20));
  expect(measure(stripes(200, 50, 198)).position).toEqual(near(20));
});

test('of two pairs alike, the one beyond the strongest edge is kept', () => {
  expect(measure(stripes(148, 200, 50, 50, 100)).width).toEqual(near(40));
});

test('a bar has the same width from either end, whatever lies on its two sides', () => {
  const side = fc.integer({ min: 90, max: 250 });
  fc.assert(
    fc.property(side, side, fc.constantFrom('first', 'strongest', 'last'), (left, right, edge) => {
      for (const [x, to_x] of [
        [2, 78],
        [78, 2],
      ]) {
        const region = { shape: 'line', x, y: 8, to_x, to_y: 8 };
        expect(measure(stripes(left, 40, 40, right), { region, edge }).width).toEqual(near(40));
      }
    }),
    { numRuns: 30 },
  );
});

test('it gives its edges to later tools, and says where it measured', () => {
  const { figures, traces } = run('caliper', stripes(150, 50, 200));
  const at = (x) => ({ x: near(x), y: 8 });
  expect(figures).toMatchObject({ edge: at(40), start: at(20), end: at(40), middle: at(30) });
  expect(traces).toMatchObject({
    position: { measures: 'length', of: { from: at(0), to: at(40) } },
    width: { measures: 'length', of: { from: at(20), to: at(40) } },
  });
});
