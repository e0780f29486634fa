import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run } from '../drawn.fixture.ts';

const point = (x, y) => ({ kind: 'point', x, y });
const circle = (x, y) => ({ kind: 'circle', x, y, radius: 5 });
const line = (x, y, toX, toY) => ({ kind: 'line', from: { x, y }, to: { x: toX, y: toY } });
const heading = (degrees, x = 0, y = 0) =>
  line(x, y, x + Math.cos((degrees * Math.PI) / 180), y + Math.sin((degrees * Math.PI) / 180));
const near = (value) => expect.closeTo(value, 6);
const between = (min, max) =>
  fc.noBias(fc.integer({ min: min * 1000, max: max * 1000 })).map((value) => value / 1000);

const ofTwo = (measure, first, second) =>
  run(
    'geometry',
    null,
    { measure, first: 'a.it', second: 'b.it' },
    { inputs: { 'a.it': [first], 'b.it': [second] } },
  );
const through = (...points) =>
  run('geometry', null, { measure: 'circle', points: ['a.it'] }, { inputs: { 'a.it': points } });

test.for([
  ['two points', point(1, 1), point(4, 5), [5, 3, 4]],
  ["two circles' centres", circle(4, 5), circle(1, 1), [5, -3, -4]],
  ['a point and a line, beyond its end', point(50, 7), line(0, 2, 10, 2), [5, 0, -5]],
  ['a line and a circle', line(0, 0, 3, 4), circle(4, -3), [5, 4, -3]],
  ['a line and the middle of a slanted one', line(0, 0, 9, 0), line(20, 4, 30, 6), [5, 0, 5]],
])('the distance of %s', ([, first, second, [distance, dx, dy]]) => {
  expect(ofTwo('distance', first, second).measurements).toEqual({
    distance: near(distance),
    dx: near(dx),
    dy: near(dy),
  });
});

test('the line of a distance serves as the side of an angle', () => {
  const { figures } = ofTwo('distance', circle(1, 1), circle(5, 5));
  expect(ofTwo('angle', figures.line, heading(0)).measurements.angle).toEqual(near(45));
});

test('an angle is the same however the part lies, and changes no faster than its side turns', () => {
  const nearAxis = fc.tuple(fc.constantFrom(-180, -90, 0, 90, 180), between(-1, 1));
  fc.assert(
    fc.property(between(-180, 180), nearAxis, (lie, [axis, off]) => {
      const { measurements } = ofTwo('angle', heading(lie), heading(lie + axis + off));
      expect(Math.abs(measurements.angle - Math.abs(axis))).toEqual(near(Math.abs(off)));
      expect(Math.abs(measurements.out_of_parallel - (Math.abs(axis) % 180))).toEqual(
        near(Math.abs(off)),
      );
    }),
  );
});

test('two lines meet where they were laid through, also beyond their ends', () => {
  fc.assert(
    fc.property(between(-99, 99), between(0, 360), between(2, 178), (x, lie, opening) => {
      const towards = (degrees) => {
        const { to } = heading(degrees);
        return heading(degrees, x + 30 * to.x, 7 + 30 * to.y);
      };
      const { figures } = ofTwo('intersection', towards(lie), towards(lie + opening));
      expect(figures.point).toEqual(point(near(x), near(7)));
    }),
  );
});

test('a midpoint lies halfway along the distance', () => {
  expect(ofTwo('midpoint', circle(0, 2), point(8, 4)).figures.point).toEqual(point(4, 3));
  expect(ofTwo('midpoint', line(0, 0, 9, 0), line(2, 6, 4, 6)).measurements).toEqual({
    x: 3,
    y: 3,
  });
});

test('concentricity is twice the distance of the centres', () => {
  expect(ofTwo('concentricity', circle(0, 0), circle(3, 4)).measurements).toMatchObject({
    distance: 5,
    concentricity: 10,
  });
});

test('a circle goes through three or more points of it, and shows one that is off', () => {
  fc.assert(
    fc.property(
      between(1, 900),
      between(0, 6),
      fc.integer({ min: 3, max: 12 }),
      (r, start, count) => {
        const points = Array.from({ length: count }, (_, at) =>
          circle(500 + r * Math.cos(start + at / 2), -40 + r * Math.sin(start + at / 2)),
        );
        expect(through(...points).measurements).toEqual({
          diameter: near(2 * r),
          deviation: near(0),
          x: near(500),
          y: near(-40),
        });
      },
    ),
  );
  const { measurements } = through(point(50, 0), point(0, 50), point(-50, 0), point(0, -52));
  expect(measurements.deviation).toBeCloseTo(1, 1);
});

test.for([
  ['parallel', () => ofTwo('intersection', heading(10), heading(190.3, 0, 5))],
  ['must be lines', () => ofTwo('angle', heading(10), circle(0, 0))],
  ['must be lines', () => ofTwo('intersection', point(0, 0), heading(10))],
  ['circles or points', () => ofTwo('concentricity', circle(0, 0), heading(10))],
  ['two points that are the same', () => ofTwo('distance', line(1, 1, 1, 1), point(0, 0))],
  ['straight line', () => through(point(0, 0), point(10, 10), point(30, 30))],
  ['straight line', () => through(point(0, 0), point(50, 0.05), point(100, 0))],
  ['straight line', () => through(point(0, 0.1), point(10, -0.3), point(20, 0.3), point(30, -0.1))],
  ['three different', () => through(point(0, 0), point(0.02, 0.01), point(30, 9))],
  ['three different', () => through(point(0, 0), point(30, 9))],
  ['three different', () => run('geometry', null, { measure: 'circle' })],
  ['not both been chosen', () => run('geometry', null)],
  [
    'are the same',
    () =>
      run(
        'geometry',
        null,
        { first: 'a.it', second: 'a.it' },
        { inputs: { 'a.it': [point(1, 1)] } },
      ),
  ],
])('what cannot be measured fails, and says "%s"', ([words, attempt]) => {
  const { failure, measurements } = attempt();
  expect(failure.text).toContain(words);
  expect(measurements).toEqual({});
});
