import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../../test/outside.ts';
import { run } from '../drawn.fixture.ts';
import { label, modulesOf, photographed, randomLabels } from './labels.fixture.ts';

const read = (image, params = {}) => run('code', image, params);
const failureOf = async (image, params) => (await read(image, params)).failure?.text;
const MISMATCH = 'The code does not match';

/** One image under the other. */
function stacked(...images) {
  const width = Math.max(...images.map((image) => image.width));
  const rows = images.flatMap((image) =>
    Array.from({ length: image.height }, (_, y) => {
      const row = image.data.subarray(y * image.width, (y + 1) * image.width);
      return [...row, ...Array(width - row.length).fill(row[0])];
    }),
  );
  return { width, height: rows.length, format: 'Mono8', data: Uint8Array.from(rows.flat()) };
}

test.for([
  'code39-plus',
  'code39-serial',
  'code39-slash',
  'ean-thick-bars',
  'ean-thin-bars',
  'itf-6-degrees',
  'itf-20-degrees',
  'upc-a',
])('%s is read as its text alone', async (name, { skip }) => {
  const file = join(sharedData('images/misread', skip), name);
  const { data, info } = await sharp(`${file}.png`)
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const image = { width: info.width, height: info.height, format: 'Mono8', data };
  const output = await read(image, { expect: readFileSync(`${file}.txt`, 'utf8').trim() });
  expect([output.failure, output.measurements.count]).toEqual([undefined, 1]);
});

test.for([
  ['100001', {}, '100001', 'Code 39'],
  ['4711/B2', {}, '4711/B2', 'Code 39'],
  ['AB+C1', { match: '[\\w-]{4}' }, 'AB+C1', 'Code 39'],
  ['100001', { match: '\\w{10}' }, '100001', 'Code 39'],
  ['+A/B%F$I1', { code39: 'full-ascii' }, 'a";\t1', 'Code 39 Full ASCII'],
  ['A+12', { code39: 'full-ascii' }],
  ['0CSSBD', { code39: 'code-32' }, 'A012345676', 'Code 32'],
  ['0CSSBF', { code39: 'code-32' }],
  ['-12345678', { code39: 'pzn' }, '-12345678', 'PZN'],
  ['-1234562', { code39: 'pzn' }, '-1234562', 'PZN'],
  ['-12345677', { code39: 'pzn' }],
  ['L+O+T7', { match: 'Lot\\d' }, 'Lot7', 'Code 39 Full ASCII'],
  ['A%O7', { match: 'A_\\d+' }, 'A_7', 'Code 39 Full ASCII'],
  ['0CSSBD', { match: 'A\\d{9}' }, 'A012345676', 'Code 32'],
  ['0CSSBD', { match: 'A\\d{9}', code39: 'plain' }, '0CSSBD', 'Code 39'],
])('Code 39 %s with %j is read as %s', async ([drawn, params, text, symbology]) => {
  const { reads } = await read(label('code39', drawn), params);
  expect(reads).toEqual(text && [{ text, symbology }]);
});

test('an ITF is read whole at any tilt', async () => {
  for (let tilt = 0; tilt < 180; tilt += 7) {
    const { reads } = await read(label('interleaved2of5', '4017635289', { tilt }));
    expect(reads, `${tilt}°`).toEqual([{ text: '4017635289', symbology: 'ITF' }]);
  }
});

test('an ITF that the region or the image cuts off is no read', async () => {
  const [row] = modulesOf('interleaved2of5', '4017635289');
  const image = photographed(Array(12).fill(row), { size: 2 });
  for (let width = 100; width < 2 * (row.length + 8); width += 2) {
    const region = { shape: 'rectangle', x: 0, y: 0, width, height: image.height };
    const data = image.data.filter((_, at) => at % image.width < width);
    expect((await read(image, { region })).text, `region ${width}`).toBeUndefined();
    expect((await read({ ...image, width, data })).text, `image ${width}`).toBeUndefined();
  }
});

test('a PDF417 with no error correction left is not taken for another text', async () => {
  const { image, text } = [...randomLabels(3, 67, ['pdf417'])].at(-1);
  expect([text, undefined]).toContain((await read(image)).text);
});

test('a light DataBar is not taken for the code that its spaces make', async () => {
  const look = { size: 2.34, tilt: -14.05, spread: 0.35, blur: 0.95, ink: 232, paper: 53 };
  const { text } = await read(
    label('databaromni', '(01)00717576126354', { ...look, barHeight: 28 }),
  );
  expect(['0100717576126354', undefined]).toContain(text);
});

test('a stacked DataBar is read once', async () => {
  const image = label('databarstackedomni', '(01)04012345678901', { size: 4 });
  expect((await read(image)).reads).toMatchObject([{ gtin: '04012345678901' }]);
});

test('two texts in the bars of one code are no read', async () => {
  const rows = ['400638133393', '400638133394'].flatMap((text) => modulesOf('ean13', text));
  expect(await failureOf(photographed(rows))).toBe('No code was read');
});

test.for([
  ['code128', 'LOT-7', 'Code 128'],
  ['interleaved2of5', '00420815', 'ITF'],
  ['azteccode', 'LOT-7', 'Aztec'],
  ['datamatrix', 'LOT-7', 'Data Matrix'],
  ['qrcode', 'LOT-7', 'QR'],
  ['pdf417', 'LOT-7', 'PDF417'],
])('%s is read and named, dark on light and light on dark', async ([bcid, text, symbology]) => {
  for (const look of [{}, { ink: 220, paper: 30 }])
    expect((await read(label(bcid, text, look))).reads).toEqual([{ text, symbology }]);
});

test('the expected text is literal, and fails the part while it is empty', async () => {
  const image = label('code128', '24112126');
  expect(await failureOf(image, { expect: '24.12.26' })).toBe(MISMATCH);
  expect(await failureOf(image, { expect: '2411' })).toBe(MISMATCH);
  expect(await failureOf(image, { expect: 24112126 })).toBeUndefined();
  expect(await failureOf(label('code128', 'A+12'), { expect: 'A+12' })).toBeUndefined();
  for (const name of ['expect', 'match', 'lot'])
    expect(await failureOf(image, { [name]: '' })).toBe('The expected text is empty');
});

test.for([
  ['upca', '012345678905', ['012345678905', '0012345678905']],
  ['upce', '01234565', ['01234565', '012345000065', '0012345000065']],
])('%s matches its printed digits as well as its 13', async ([bcid, drawn, spellings]) => {
  const image = label(bcid, drawn);
  expect((await read(image)).text).toBe(spellings.at(-1));
  for (const text of spellings)
    expect(await failureOf(image, { expect: text, match: text })).toBeUndefined();
  expect(await failureOf(image, { expect: drawn.slice(1) })).toBe(MISMATCH);
});

test('several codes are all read, and one or all of them must fit', async () => {
  const image = stacked(
    label('code128', 'LOT-1'),
    label('code128', 'LOT-2'),
    label('code39', 'LOT-3', { ink: 220, paper: 30 }),
    label('datamatrix', 'SN-4'),
  );
  const one = await read(image, { expect: 'LOT-2' });
  expect([one.text, one.failure, one.measurements.count]).toEqual(['LOT-2', undefined, 4]);
  expect(one.reads.map(({ text }) => text).sort()).toEqual(['LOT-1', 'LOT-2', 'LOT-3', 'SN-4']);
  const all = await read(image, { match: 'LOT-\\d', must_fit: 'all' });
  expect([all.text, all.failure.text]).toEqual(['SN-4', MISMATCH]);
  expect(await failureOf(image, { match: '\\w+-\\d', must_fit: 'all' })).toBeUndefined();
});

test('with nothing to choose by, the text is of the topmost code that is plain to read', async () => {
  const [matrix, bars] = [label('datamatrix', 'SN-4'), label('code128', 'LOT-1')];
  expect((await read(stacked(matrix, bars))).text).toBe('SN-4');
  expect((await read(stacked(bars, matrix))).text).toBe('LOT-1');
  for (const above of [label('azteccode', 'AZ'), label('code39', 'A1', { ink: 220, paper: 30 })]) {
    const { text, measurements } = await read(stacked(above, matrix));
    expect([text, measurements.count]).toEqual(['SN-4', 2]);
  }
});

test.for(['gs1datamatrix', 'gs1qrcode', 'gs1-128'])(
  'the GS1 fields of %s are named and checked',
  async (bcid) => {
    const image = label(bcid, '(01)04012345678901(3103)001021(10)A17(17)261231(240)10X(21)S10');
    const fields = { gtin: '04012345678901', lot: 'A17', expiry: '261231', serial: 'S10' };
    const { reads, failure } = await read(image, fields);
    expect([reads, failure]).toMatchObject([[fields], undefined]);
    expect(await failureOf(image, { gtin: '4012345678901', expiry: '2026-12-31' })).toBeUndefined();
    expect(await failureOf(image, { ...fields, lot: 'A1' })).toBe('The lot does not match');
  },
);

test('a text that only looks like GS1 has no fields', async () => {
  const image = label('datamatrix', '010401234567890110A17');
  expect(await failureOf(image, { lot: 'A17' })).toBe('The lot does not match');
});

test('a code whose middle is in an area that is left out does not count', async () => {
  const [upper, lower] = ['UPPER', 'LOWER'].map((text) => label('qrcode', text));
  const image = stacked(upper, lower);
  const exclude = [{ shape: 'rectangle', x: 0, y: 0, width: image.width, height: upper.height }];
  expect((await read(image)).measurements.count).toBe(2);
  expect(await read(image, { exclude })).toMatchObject({
    text: 'LOWER',
    measurements: { count: 1 },
  });
});
