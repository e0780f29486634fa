import sharp from 'sharp';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../../test/outside.ts';
import { run, teach } from '../drawn.fixture.ts';

const rectangle = (x, y, width, height) => ({ shape: 'rectangle', x, y, width, height });

async function photograph(path, skip, width, height) {
  const { data, info } = await sharp(sharedData(`images/${path}`, skip))
    .resize(width, height, { fit: 'fill' })
    .removeAlpha()
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, format: 'Mono8', data };
}

function finder(image, region = null) {
  const taught = teach('locate', image, { region });
  return (other, params) => run('locate', other, { region, ...params }, { taught });
}

const PATTERNS = {
  clip: ['locate/clips.png', rectangle(70, 255, 200, 190)],
  board: ['board/00041004_temp.jpg', rectangle(120, 120, 400, 400)],
  pack: ['blister/pills.png', rectangle(460, 62, 222, 256)],
  coins: ['coins/coins.png', rectangle(70, 90, 170, 140)],
  screw: ['ball-screw/01_200907085944_277500_315_crop_2.jpg', rectangle(400, 100, 300, 260)],
  chessboard: ['chessboard/left01.jpg', rectangle(200, 50, 360, 280)],
};

test('the 36 whole LEDs are found, four to a row', async ({ skip }) => {
  const find = finder(await photograph('locate/led.png', skip));
  const { instances } = find(await photograph('locate/leds.png', skip), { max_count: 100 });
  expect(instances).toHaveLength(36);
  for (const [at, { measurements }] of instances.entries()) {
    const [x, y] = [353 + 363 * (at % 4), 61 + 129.6 * Math.floor(at / 4)];
    expect(Math.hypot(measurements.x - x, measurements.y - y)).toBeLessThan(8);
  }
});

test('the 3 clips are found, and no clip among the LEDs', async ({ skip }) => {
  const find = finder(await photograph('locate/clip.png', skip));
  const [clips, leds] = await Promise.all(
    ['clips', 'leds'].map((name) => photograph(`locate/${name}.png`, skip)),
  );
  const anyWay = { angle_range: 180, max_count: 100 };
  expect(find(clips, anyWay).measurements.count).toBe(3);
  for (const params of [{}, { angle_range: 180 }, anyWay])
    expect(find(leds, params).measurements.score).toBeLessThan(25);
});

test('both blister packs are found with one of them taught', async ({ skip }) => {
  const image = await photograph(PATTERNS.pack[0], skip);
  const { instances } = finder(image, PATTERNS.pack[1])(image, { max_count: 10 });
  expect(instances.map(({ measurements: { x, y } }) => [x, y])).toEqual([
    [expect.closeTo(241, -0.5), expect.closeTo(175, -0.5)],
    [expect.closeTo(571, 0), expect.closeTo(190, 0)],
  ]);
});

test('the 24 coins are found by the rim of one', async ({ skip }) => {
  const image = await photograph('coins/coins.png', skip);
  const rim = { shape: 'circle', x: 102, y: 195, radius: 28, inner_radius: 18 };
  const params = { max_count: 100, scale_range: 40, angle_range: 0 };
  const { instances } = finder(image, rim)(image, params);
  const cells = instances.map(
    ({ measurements: { x, y } }) => Math.floor((x - 15) / 58) + 6 * Math.floor((y - 15) / 72),
  );
  expect(cells).toEqual([...Array(24).keys()]);
});

// Only shrinking is left to sharp, since it shifts an image by half a pixel when it enlarges it.
test.for(Object.keys(PATTERNS))(
  '%s: placed within 0.1 px at up to 15 percent either way, and with no range never wrongly',
  async (name, { skip }) => {
    const [path, region] = PATTERNS[name];
    const whole = await photograph(path, skip);
    const shrunk = async (share) => {
      const [width, height] = [whole.width, whole.height].map((side) => Math.round(side * share));
      const [across, down] = [width / whole.width, height / whole.height];
      const { x, y, width: wide, height: high } = region;
      return {
        image: await photograph(path, skip, width, height),
        region: rectangle(x * across, y * down, wide * across, high * down),
      };
    };
    const taughtOn = await shrunk(0.87);
    const find = finder(taughtOn.image, taughtOn.region);
    for (const scale of [0.85, 0.95, 1.02, 1.05, 1.149]) {
      const { image, region: truth } = await shrunk(0.87 * scale);
      const errorOf = ({ measurements: { x, y } }) =>
        Math.hypot(x - truth.x - truth.width / 2, y - truth.y - truth.height / 2);
      const ranged = find(image, { scale_range: 15 });
      expect(errorOf(ranged), `at ${scale}`).toBeLessThan(0.1);
      expect(ranged.measurements.scale).toBeCloseTo(scale, 2);
      const plain = find(image);
      if (scale === 1.02) expect(plain.failure).toBeUndefined();
      if (!plain.failure) expect(errorOf(plain), `at ${scale} with no range`).toBeLessThan(0.5);
    }
  },
);

test.for([0.87, 0.91])(
  'an LED that is much larger than one taught at %f of its size is not placed by one of its sides',
  async (share, { skip }) => {
    const whole = await photograph('locate/led.png', skip);
    const [width, height] = [whole.width, whole.height].map((side) => Math.round(side * share));
    const find = finder(await photograph('locate/led.png', skip, width, height));
    const leds = await photograph('locate/leds.png', skip);
    expect(find(leds).failure?.key).toBe('tool.part-larger');
  },
);

test('no pattern is found in a photograph of something else', async ({ skip }) => {
  const patterns = Object.entries(PATTERNS);
  const images = await Promise.all(patterns.map(([, [path]]) => photograph(path, skip)));
  const found = patterns.flatMap(([name, [, region]], own) => {
    const find = finder(images[own], region);
    const isFoundIn = (at) => !find(images[at], { angle_range: 180, max_count: 3 }).failure;
    return patterns.flatMap(([other], at) =>
      at !== own && isFoundIn(at) ? `${name} in ${other}` : [],
    );
  });
  expect(found).toEqual([]);
});
