import { expect, test } from 'vitest';
import { samplesOf } from '../image.ts';
import { decode } from './decode.ts';
import { atBitDepth } from './depth.ts';
import { pngNoting, tiff } from './files.fixture.ts';

async function read(file) {
  const image = await decode(typeof file === 'string' ? Buffer.from(file, 'latin1') : await file);
  return [image.format, ...samplesOf(image)];
}

test('a TIFF has the depth of its MaxSampleValue, unless that is no depth or is untrue', async () => {
  const noting = (most, row, bigEndian) =>
    read(tiff({ rows: [row], bits: 16, bigEndian, tags: { 281: [most] } }));
  expect(await noting(4095, [1, 856])).toEqual(['Mono12', 1, 856]);
  expect(await noting(1023, [1, 856], true)).toEqual(['Mono10', 1, 856]);
  expect(await noting(255, [1, 255])).toEqual(['Mono8', 1, 255]);
  expect(await noting(2047, [0, 2047])).toEqual(['Mono12', 0, 4095]);
  expect(await noting(856, [1, 856])).toEqual(['Mono16', 1, 856]);
  expect(await noting(4095, [1, 40_001])).toEqual(['Mono16', 1, 40_001]);
  const dark = Array(200).fill(16);
  expect((await noting(4095, [...dark, 65_520]))[0]).toBe('Mono16');
  await expect(noting(4095, [...dark, 857, 5000])).rejects.toThrow('a few go up to 5000');
});

test('a PNG has the depth of its sBIT, whether it keeps its values high or low', async () => {
  expect(await read(pngNoting(12, [0x0010, 0xfff0]))).toEqual(['Mono12', 1, 4095]);
  expect(await read(pngNoting(12, [0x0010, 0x0850]))).toEqual(['Mono12', 1, 0x85]);
  expect(await read(pngNoting(12, [1, 856, 4095]))).toEqual(['Mono12', 1, 856, 4095]);
  expect(await read(pngNoting(8, [1, 200]))).toEqual(['Mono8', 1, 200]);
});

test.each([10, 12, 14])('a TIFF of %i bits is read however it is stored', async (bits) => {
  const rows = [
    [0, 1, 2 ** bits - 1],
    [513, 77, 1000],
  ];
  for (const bigEndian of [false, true]) {
    for (const compression of [1, 5, 8, 32_773]) {
      const file = tiff({ rows, bits, bigEndian, compression });
      expect(await read(file)).toEqual([`Mono${bits}`, ...rows.flat()]);
    }
  }
});

test('a 12-bit TIFF may be in colour, in planes, in tiles, turned or negative', async () => {
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
  ];
  const stored = (more) => read(tiff({ rows, bits: 12, ...more }));
  expect(await stored({ channels: 3 })).toEqual(['RGB12', 1, 2, 3, 4, 5, 6]);
  const planes = { 257: [1], 258: [12, 12, 12], 262: [2], 277: [3], 284: [2] };
  expect(await stored({ rows: [...rows, [7, 8, 9]], tags: planes })).toEqual([
    'RGB12',
    1,
    4,
    7,
    2,
    5,
    8,
    3,
    6,
    9,
  ]);
  const tile = Array.from({ length: 32 * 16 }, (_, at) => at);
  const tiles = { 256: [2], 257: [2], 278: [16], 322: [32], 323: [16] };
  expect(await stored({ rows: [tile], tags: tiles })).toEqual(['Mono12', 0, 1, 32, 33]);
  expect(await stored({ rows: [[0, 95]], tags: { 262: [0] } })).toEqual(['Mono12', 4095, 4000]);
  for (let orientation = 1; orientation <= 8; orientation++) {
    const tags = { 274: [orientation] };
    expect((await stored({ tags })).slice(1)).toEqual((await stored({ tags, bits: 8 })).slice(1));
  }
  await expect(stored({ tags: { 339: [2] } })).rejects.toThrow('rare kind');
});

test.each([
  ['P5 2 1 255\n\n ', ['Mono8', 10, 32]],
  ['P5\r\n# by a camera\r\n2 1\r\n255\r\n\x01\x02', ['Mono8', 1, 2]],
  ['P5 2#wide\n1 4095\n\x03\x58\x0f\xff\n', ['Mono12', 856, 4095]],
  ['P5 1 1 65535\n\x01\x02P5 1 1 255\n\x00', ['Mono16', 258]],
  ['P6 1 1 255\n#\x02\x03', ['RGB8', 35, 2, 3]],
  ['P2\n3 1\n15\n0 5 # a comment\n15', ['Mono8', 0, 85, 255]],
  ['\xef\xbb\xbfP2 2 1 1000\r\n200\t1000\r\n', ['Mono10', 205, 1023]],
  ['P3 1 1 1023 1 2 1023\n', ['RGB10', 1, 2, 1023]],
])('the PGM or PPM %j is read', async (file, expected) => {
  expect(await read(file)).toEqual(expected);
});

test.each([
  ['P5 2 2 255\n\x01\x02\x03', 'part of it is missing'],
  ['P2 2 2 255\n1 2 3\n', 'part of it is missing'],
  ['P5 1 1 255\n\x01\x02\x03', 'more values'],
  ['P2 1 1 255\n1 2\n', 'more values'],
  ['P2 2 1 255\n1 2.5\n', 'no whole number'],
  ['P2 1 1 255\n65536\n', 'above 255'],
  ['P5 1 1 4095\n\xff\x0f', 'above 4095'],
  ['P5 1 1 0\n\x00', 'header'],
  ['P5 1 ', 'header'],
  ['P5 20000 20000 255\n', 'the limit is 300 megapixels'],
])('the PGM %j is refused: %s', async (file, cause) => {
  await expect(read(file)).rejects.toThrow(cause);
});

test.each([1, 3])(
  'an image of %i channels is brought to its bit depth only once',
  async (channels) => {
    const file = await decode(tiff({ rows: [[1, 2, 3]], bits: 16, channels }));
    for (let bits = 8; bits <= 16; bits++) {
      const once = atBitDepth(file, bits);
      expect(atBitDepth(once, bits)).toEqual(once);
    }
    const stating = await decode(Buffer.from('P2 1 1 1000 20'));
    expect(atBitDepth(stating, 12)).toEqual(stating);
  },
);
