import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../../test/outside.ts';
import { decodePixels, shapeOf } from '../../../imaging/pixels/decode.ts';
import { seededRandom } from '../../cameras/simulated/noise.ts';
import { run, teach } from '../drawn.fixture.ts';
import { colour } from './definition.ts';
import { relit } from './painted.fixture.ts';

const LEAST_SHARE = colour.measurements.share.min;

async function read(file, part) {
  const whole = sharp(file).removeAlpha();
  const { data, info } = await (part ? whole.extract(part) : whole)
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, format: 'RGB8', data };
}

/** As a camera of 12 bits with a Bayer filter would deliver it, and the station decode it. */
function throughBayer({ width, height, data }) {
  const mosaic = Uint16Array.from({ length: width * height }, (_, at) => {
    const channel = ((at % width) % 2) + (Math.floor(at / width) % 2);
    return 16 * data[3 * at + channel];
  });
  const raw = { format: 'BayerRG12', width, height, data: new Uint8Array(mosaic.buffer) };
  const image = { ...shapeOf(raw), data: new Uint8Array(6 * width * height) };
  decodePixels(raw, image);
  return image;
}

function inLessLight(image) {
  const linear = relit(image, { light: 0.7, coding: 'linear', noise: 4 });
  return [linear, relit(image, { light: 0.7, coding: 'sRGB', noise: 4 }), throughBayer(linear)];
}

const shareOf = (image, region, taught) =>
  run('colour', image, { region }, { taught }).measurements.share;

function largestChange(shares) {
  return Math.max(
    ...shares.flatMap(([full, ...dim]) => dim.map((share) => Math.abs(share - full))),
  );
}

test('taught on any full pocket, only the empty one fails, also in 70 % of the light', async ({
  skip,
  annotate,
}) => {
  const image = await read(sharedData('images/blister/pills.png', skip));
  const images = [image, ...inLessLight(image)];
  const xs = [293, 185, 188, 295, 191, 298, 520, 626, 514, 621, 508, 615];
  const ys = [97, 101, 176, 172, 251, 248, 114, 121, 189, 197, 263, 271];
  const [empty, ...full] = xs.map((x, at) => ({
    shape: 'rectangle',
    x: x - 20,
    y: ys[at] - 25,
    width: 40,
    height: 50,
  }));
  const palettes = full.map((region) => teach('colour', image, { region }));
  const sharesIn = (regions) =>
    palettes.flatMap((taught) =>
      regions.map((region) => images.map((lit) => shareOf(lit, region, taught))),
    );
  const [ofFull, ofEmpty] = [sharesIn(full), sharesIn([empty])];
  const [least, most] = [Math.min(...ofFull.flat()), Math.max(...ofEmpty.flat())];
  await annotate(`full from ${least} %, empty up to ${most} %, change ${largestChange(ofFull)}`);
  expect(least).toBeGreaterThan(LEAST_SHARE);
  expect(most).toBeLessThan(LEAST_SHARE);
  expect(largestChange(ofFull)).toBeLessThan(10);
});

test('the one green photograph of a brown ball screw fails, also in 70 % of the light', async ({
  skip,
  annotate,
}) => {
  const folder = sharedData('images/ball-screw', skip);
  const part = { left: 200, top: 100, width: 730, height: 260 };
  const images = await Promise.all(
    readdirSync(folder)
      .sort()
      .map((name) => read(join(folder, name), part)),
  );
  const taught = teach('colour', images[0]);
  const shares = images.map((image) =>
    [image, ...inLessLight(image)].map((lit) => shareOf(lit, null, taught)),
  );
  const [least, most] = [Math.min(...shares.toSpliced(5, 1).flat()), Math.max(...shares[5])];
  await annotate(`brown from ${least} %, green up to ${most} %, change ${largestChange(shares)}`);
  expect(least).toBeGreaterThan(LEAST_SHARE);
  expect(most).toBeLessThan(LEAST_SHARE);
  expect(largestChange(shares)).toBeLessThan(10);
});

test.for([
  ['blister', 'pills.png'],
  ['ball-screw', '01_200828110014_277500_315_crop_2.jpg'],
])(
  'any patch of the %s photograph keeps its own colour in 70 % of the light',
  async ([folder, name], { skip }) => {
    const image = await read(sharedData(`images/${folder}/${name}`, skip));
    const dimmed = inLessLight(image);
    const random = seededRandom(1, 0);
    for (let patch = 0; patch < 100; patch++) {
      const [x, y] = [image.width, image.height].map((size) => Math.floor(random() * (size - 30)));
      const region = { shape: 'rectangle', x, y, width: 30, height: 30 };
      const taught = teach('colour', image, { region });
      for (const lit of dimmed) expect(shareOf(lit, region, taught)).toBeGreaterThan(LEAST_SHARE);
    }
  },
);
