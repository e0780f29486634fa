import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../../../test/outside.ts';
import { seededRandom } from '../../../cameras/simulated/noise.ts';
import { run } from '../../drawn.fixture.ts';
import { decode, metal, photograph, randomMark, randomScene, stamp } from './marks.fixture.ts';
import { readDottedMatrices } from './read.ts';

const textsIn = async (picture) => (await readDottedMatrices(picture, decode)).map((m) => m.code);

test.for(['dots-70', 'dots-90'])('the tool reads the sample %s', async (name, { skip }) => {
  const path = sharedData(`images/misread/${name}.png`, skip);
  const { data, info } = await sharp(path).greyscale().raw().toBuffer({ resolveWithObject: true });
  const text = readFileSync(path.replace(/png$/, 'txt'), 'utf8').trim();
  const output = await run(
    'code',
    { width: info.width, height: info.height, format: 'Mono8', data },
    {},
  );
  expect(output.reads).toEqual([{ text, symbology: 'Data Matrix' }]);
});

test('reads most marks of any size, shape, angle and polarity, and none wrongly', async () => {
  let right = 0;
  for (let seed = 0; seed < 24; seed++) {
    const { mark, picture } = randomScene(seededRandom(seed));
    const texts = await textsIn(picture);
    expect([[], [mark.text]], `seed ${seed}`).toContainEqual(texts);
    right += texts.length;
  }
  expect(right).toBeGreaterThanOrEqual(21);
}, 60_000);

const PLAIN = { shape: 'disc', fill: 0.6, angle: 0, perspective: 0, squeeze: 1 };

test('reads each of several marks once, mirrored too, and gives its corners', async () => {
  const random = seededRandom(1);
  const surface = metal(900, 700, random, { brushed: 10, cast: 5 });
  const marks = [
    [{ size: '10x10', pitch: 40, contrast: 70 }, 250, 250],
    [{ size: '16x16', pitch: 4, contrast: -70 }, 700, 100],
    [{ size: '14x14', pitch: 9, angle: 2, mirrored: true }, 700, 350],
    [{ size: '12x26', pitch: 7, angle: 0.3, mirrored: true }, 400, 600],
  ].map(([given, x, y]) => {
    const mark = randomMark(random, { ...PLAIN, ...(given as object) });
    stamp(surface, mark, { x, y }, random);
    return mark.text;
  });
  const found = await readDottedMatrices(photograph(surface, random, { noise: 3 }), decode);
  expect(found.map(({ code }) => code).sort()).toEqual(marks.toSorted());
  const near = (x, y) => ({ x: expect.closeTo(x, -0.6), y: expect.closeTo(y, -0.6) });
  expect(found.find(({ code }) => code === marks[1])?.corners).toEqual([
    near(668, 68),
    near(732, 68),
    near(732, 132),
    near(668, 132),
  ]);
});

test('reads nothing from bare metal, a field of dots or a sliver of a picture', async () => {
  const random = seededRandom(2);
  const bare = metal(400, 400, random, { brushed: 30, cast: 30 });
  const field = metal(400, 400, random);
  for (let y = 0; y < 400; y += 5) {
    for (let x = 0; x < 400; x += 5) field.data[y * 400 + x] += random() < 0.6 ? 120 : 0;
  }
  for (const surface of [bare, field, metal(1, 1, random), metal(300, 2, random)]) {
    expect(await textsIn(photograph(surface, random, { noise: 3 }))).toEqual([]);
  }
});

test('the tool reads a dotted code beside a solid one, each once', async () => {
  const random = seededRandom(3);
  const surface = metal(400, 200, random);
  const texts = [1.1, 0.6].map((fill, at) => {
    const mark = randomMark(random, { ...PLAIN, size: '14x14', pitch: 8, contrast: -90, fill });
    stamp(surface, mark, { x: 100 + 200 * at, y: 100 }, random);
    return mark.text;
  });
  const image = { ...photograph(surface, random, { blur: 1 }), format: 'Mono8' };
  expect((await run('code', image, {})).reads?.map(({ text }) => text)).toEqual(texts);
  expect((await run('code', image, { symbology: 'qr' })).measurements.count).toBe(0);
});
