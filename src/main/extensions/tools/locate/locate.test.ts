import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { combined, inverse, moved } from '../../../../shared/poses.ts';
import { drawn, run, teach } from '../drawn.fixture.ts';
import { inReadingOrder } from './reading-order.ts';

const DEGREE = Math.PI / 180;
const rectangle = (x, y, width, height) => ({ shape: 'rectangle', x, y, width, height });

/* Each shape lies about the origin, and `reach` bounds it. */
const bracket = {
  reach: 40,
  holds: (x, y) =>
    Math.abs(x) < 30 && Math.abs(y) < 24 && (x < 0 || y > 3) && Math.hypot(x + 15, y + 8) > 7,
};
const nail = {
  reach: 45,
  holds: (x, y) => Math.abs(x) < 40 && Math.abs(y) < (x < -34 ? 5.5 : Math.min(2.5, (40 - x) / 3)),
};
const tile = {
  reach: 15,
  holds: (x, y) => Math.abs(x) < 10 && Math.abs(y) < 10 && Math.hypot(x + 2, y + 2) > 4.5,
};
const disc = { reach: 30, holds: (x, y) => Math.hypot(x, y) < 28 };
const cross = {
  reach: 35,
  holds: (x, y) =>
    Math.max(Math.abs(x), Math.abs(y)) < 30 && Math.min(Math.abs(x), Math.abs(y)) < 9,
};
const squares = {
  reach: 70,
  holds: (x, y) =>
    Math.max(Math.abs(x), Math.abs(y)) < 48 && (Math.floor(x / 12) + Math.floor(y / 12)) % 2 === 0,
};

function scene(shape, poses, { size = [320, 240], over = () => undefined, noise = 3 } = {}) {
  const placed = poses.map((pose) => ({ ...pose, back: inverse({ angle: 0, ...pose }) }));
  const covers = (x, y, pose) => {
    const reach = shape.reach * (pose.scale ?? 1);
    if (Math.abs(x - pose.x) > reach || Math.abs(y - pose.y) > reach) return false;
    const own = moved({ x, y }, pose.back);
    return shape.holds(own.x, own.y);
  };
  const greyAt = (x, y) => over(x, y) ?? (placed.some((pose) => covers(x, y, pose)) ? 190 : 50);
  return drawn(...size, greyAt, { noise });
}

/** Teaches the shape at (60, 60), and returns the way to look for it. */
function finder(shape, width, height) {
  const region = rectangle(60 - width / 2, 60 - height / 2, width, height);
  const taught = teach('locate', scene(shape, [{ x: 60, y: 60 }], { size: [120, 120] }), {
    region,
  });
  return (image, params, more) => run('locate', image, { region, ...params }, { taught, ...more });
}

function expectAt({ instances }, poses, tolerance = 0.3) {
  expect(instances).toHaveLength(poses.length);
  for (const [at, { x, y, angle = 0, scale = 1 }] of poses.entries()) {
    const found = instances[at].measurements;
    expect(Math.hypot(found.x - x, found.y - y), `part ${at + 1}`).toBeLessThan(tolerance);
    expect(Math.abs(found.angle - angle / DEGREE), `part ${at + 1}`).toBeLessThan(1.5);
    expect(Math.abs(found.scale - scale), `part ${at + 1}`).toBeLessThan(0.01);
  }
}

const keysOf = ({ warnings }) => warnings.map(({ key }) => key);
const findBracket = finder(bracket, 72, 60);
const three = [
  { x: 60.3, y: 66, angle: 0.1 },
  { x: 240, y: 58.6, angle: -0.2 },
  { x: 150.5, y: 170.2, angle: 0 },
];
const threeBrackets = scene(bracket, three);

describe('many parts', () => {
  test('come in reading order, each with its pose, figures and traces', () => {
    const output = findBracket(threeBrackets, { max_count: 10 });
    expectAt(output, three);
    expect(output.measurements.count).toBe(3);
    const { pose, figures, traces, measurements } = output.instances[1];
    const middle = moved({ x: 60, y: 60 }, pose);
    expect([middle.x, middle.y]).toEqual([expect.closeTo(240, 0), expect.closeTo(58.6, 0)]);
    expect(figures.position).toEqual({ kind: 'point', x: measurements.x, y: measurements.y });
    const { from, to } = figures.axis;
    expect(Math.atan2(to.y - from.y, to.x - from.x)).toBeCloseTo(-0.2, 1);
    expect(traces).toMatchObject({ y: { of: figures.position }, angle: { of: figures.axis } });
  });

  test('are one instance by default', () => {
    const { instances, measurements } = findBracket(threeBrackets);
    expect([instances.length, measurements.count]).toEqual([1, 1]);
  });

  test('that are more than may be found give a warning, or break an upper limit', () => {
    const capped = findBracket(threeBrackets, { max_count: 2 });
    expect([capped.measurements.count, keysOf(capped)]).toEqual([2, ['tool.parts-at-most']]);
    const params = { exclude: [], search: null, angle_range: 20, scale_range: 0, min_score: 40 };
    const limits = { count: { max: 2 } };
    const limited = findBracket(threeBrackets, {}, { params: { ...params, max_count: 2, limits } });
    expect([limited.measurements.count, limited.instances.length]).toEqual([3, 2]);
  });

  test('are found when they overlap or are partly covered', () => {
    const poses = [
      { x: 70, y: 80, angle: 0 },
      { x: 104, y: 92, angle: 2 },
      { x: 230, y: 170, angle: -1 },
    ];
    const over = (x, y) => (x > 245 && y > 120 ? 120 : undefined);
    const image = scene(bracket, poses, { over });
    expectAt(findBracket(image, { max_count: 10, angle_range: 180 }), poses, 0.5);
  });

  test('are found when thin ones lie side by side and across each other', () => {
    const sideBySide = [40, 52, 64].map((y) => ({ x: 70, y, angle: 0 }));
    const crossing = [
      { x: 200, y: 150, angle: 0.6 },
      { x: 202, y: 151, angle: -0.7 },
    ];
    const image = scene(nail, [...sideBySide, ...crossing]);
    const output = finder(nail, 90, 18)(image, { max_count: 10, angle_range: 180 });
    expectAt(output, [...sideBySide, ...crossing], 0.6);
  });

  test('are found up to 500, a pixel apart, and none between them', () => {
    const one = scene(tile, [{ x: 11, y: 11 }], { size: [22, 22], noise: 0 });
    const [width, height] = [25 * 22, 20 * 22];
    const data = new Uint8Array(width * height).map(
      (_, at) => one.data[(Math.floor(at / width) % 22) * 22 + (at % 22)],
    );
    const poses = Array.from({ length: 500 }, (_, at) => ({
      x: 11 + 22 * (at % 25),
      y: 11 + 22 * Math.floor(at / 25),
    }));
    expectAt(finder(tile, 28, 28)({ ...one, width, height, data }, { max_count: 500 }), poses, 0.5);
  });

  test('count once each if they fit in several ways', () => {
    const image = scene(cross, three);
    const { instances } = finder(cross, 72, 72)(image, { max_count: 20, angle_range: 180 });
    expect(instances).toHaveLength(3);
  });

  test('do not count if the border of the image cuts them', () => {
    const image = scene(bracket, [three[0], { x: 200, y: 226 }]);
    expectAt(findBracket(image, { max_count: 10 }), [three[0]]);
  });

  test('keep their order on a tray that is turned and shaken', () => {
    const upTo = (most) => fc.integer({ min: -100, max: 100 }).map((step) => (most * step) / 100);
    const jitters = fc.array(fc.tuple(upTo(2), upTo(2)), { minLength: 96, maxLength: 96 });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 12 }), upTo(10), jitters, (columns, turn, shaken) => {
        const tray = { x: 0, y: 0, angle: turn * DEGREE };
        const places = shaken.slice(0, 8 * columns).map(([dx, dy], at) => {
          const place = { x: 80 * (at % columns) + dx, y: 60 * Math.floor(at / columns) + dy };
          return moved(place, tray);
        });
        expect(inReadingOrder(places.toReversed(), 25)).toEqual(places);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('a part of another size', () => {
  const sized = (scale) => ({ x: 81.3, y: 78.8, angle: 0.15, scale });
  const imageOf = (scale) => scene(bracket, [sized(scale)], { size: [160, 160] });

  test.for([0.85, 0.96, 1.07, 1.15])('is placed at %f times the size within the range', (scale) => {
    const output = findBracket(imageOf(scale), { scale_range: 15 });
    expectAt(output, [sized(scale)], 0.2);
    expect(output.pose.scale).toBeCloseTo(scale, 2);
  });

  test('is placed right if it is only a little off', () => {
    expectAt(findBracket(imageOf(1.035)), [sized(1.035)], 0.2);
  });

  test('is placed by its middle even if one of its ends fits almost perfectly', () => {
    const link = {
      reach: 90,
      holds: (x, y) => Math.abs(x) < 80 && Math.abs(y) < 16 && Math.hypot(x + 60, y) > 8,
    };
    const region = rectangle(10, 15, 180, 50);
    const imageAt = (scale) => scene(link, [{ x: 100, y: 40, scale }], { size: [200, 80] });
    const taught = teach('locate', imageAt(1), { region });
    const output = run('locate', imageAt(1.012), { region }, { taught });
    expectAt(output, [{ x: 100, y: 40, scale: 1.012 }], 0.1);
  });

  test('is refused beyond the range, and the reason gives its size', () => {
    const { failure: larger, instances } = findBracket(imageOf(1.09));
    expect([larger.key, instances]).toEqual(['tool.part-larger', []]);
    expect(larger.values.percent).toBeCloseTo(9, 0);
    expect(findBracket(imageOf(0.88), { scale_range: 3 }).failure.key).toBe('tool.part-smaller');
  });

  test('is not counted among others', () => {
    const image = scene(bracket, [three[0], { ...three[1], scale: 1.09 }]);
    const output = findBracket(image, { max_count: 5 });
    expectAt(output, [three[0]]);
    expect(keysOf(output)).toEqual(['tool.parts-of-other-size']);
  });
});

describe('a search region', () => {
  test('admits the parts whose middle lies in it', () => {
    const found = (search) => findBracket(threeBrackets, { search, max_count: 5 });
    expectAt(found(rectangle(140, 40, 120, 140)), three.slice(1));
    expectAt(found({ shape: 'circle', x: 236, y: 60, radius: 10 }), [three[1]]);
    expect(found(rectangle(100, 20, 100, 100)).failure.key).toBe('tool.not-located');
    expect(found(rectangle(400, 20, 100, 100)).failure.key).toBe('tool.region-outside');
  });

  test('moves and turns with the part that is followed, and so does the range of angles', () => {
    const pose = { x: 250, y: 20, angle: Math.PI / 2 };
    const part = combined({ x: 120, y: 70, angle: 0.1 }, pose);
    const image = scene(bracket, [part, three[0]]);
    expectAt(findBracket(image, { search: rectangle(100, 50, 40, 40) }, { pose }), [part]);
  });

  test('works at 16 bits', () => {
    const samples = Uint16Array.from(threeBrackets.data, (grey) => 257 * grey);
    const image = { ...threeBrackets, format: 'Mono16', data: new Uint8Array(samples.buffer) };
    expectAt(findBracket(image, { search: rectangle(200, 40, 80, 40) }), [three[1]]);
  });
});

test('an area that is left out of the pattern does not count against a part', () => {
  const solid = {
    ...bracket,
    holds: (x, y) => bracket.holds(x, y) || Math.hypot(x + 15, y + 8) < 8,
  };
  const image = scene(solid, [{ x: 70, y: 70 }], { size: [140, 140] });
  const exclude = [{ shape: 'circle', x: 45, y: 52, radius: 11 }];
  expect(findBracket(image).measurements.score).toBeLessThan(90);
  expect(findBracket(image, { exclude }).measurements.score).toBeGreaterThan(97);
});

test('bars that share the long edges of a part are not taken for it', () => {
  const plate = { reach: 50, holds: (x, y) => Math.abs(x) < 42 && Math.abs(y) < 14 };
  const bars = drawn(200, 160, (_, y) => (Math.floor(y / 28) % 2 ? 190 : 50), { noise: 3 });
  expect(finder(plate, 100, 44)(bars).failure?.key).toBe('tool.not-located');
});

test('a pattern that is weak or nearly symmetric within the range of angles gets a warning', () => {
  const blank = drawn(64, 64, () => 50);
  const warned = (shape, side, params) => finder(shape, side, side)(blank, params).warnings;
  const bar = { reach: 99, holds: (_, y) => Math.abs(y) < 10 };
  const dot = { reach: 9, holds: (x, y) => Math.abs(x) < 6 && Math.abs(y) < 4 };
  expect(warned(bracket, 72, { angle_range: 180 })).toEqual([]);
  expect(warned(bar, 72)).toMatchObject([{ key: 'tool.pattern-one-direction' }]);
  expect(warned(dot, 30)).toMatchObject([{ key: 'tool.pattern-few-edges' }]);
  expect(warned(disc, 72)).toMatchObject([{ key: 'tool.pattern-round' }]);
  expect(warned(disc, 72, { angle_range: 0 })).toEqual([]);
  expect(warned(cross, 72, { angle_range: 30 })).toEqual([]);
  expect(warned(cross, 72, { angle_range: 50 })).toMatchObject([
    { key: 'tool.pattern-symmetric', values: { degrees: 90 } },
  ]);
});

test('a pattern that repeats itself side by side gets a warning, and a long one does not', () => {
  const blank = drawn(64, 64, () => 50);
  expect(keysOf(finder(squares, 104, 104)(blank))).toEqual(['tool.pattern-repeats']);
  expect(keysOf(finder(nail, 90, 18)(blank))).not.toContain('tool.pattern-repeats');
});
