import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sharedData } from '../../../../test/outside.ts';
import { decode } from './decode.ts';
import { halfOf, spliced, texture, tiff } from './files.fixture.ts';

const marker = (code) => Buffer.of(0xff, code);
const placesOf = (jpeg, code) =>
  [...jpeg.keys()].filter((at) => jpeg[at] === 0xff && jpeg[at + 1] === code);
const refuses = (file) => expect(decode(file)).rejects.toThrow('image is damaged');
const pixelsOf = async (file) => Buffer.from((await decode(file)).data).toString('base64');

/** Five rows of blocks, each an interval. sharp writes no restart markers itself. */
async function withRestarts() {
  const row = await texture(96, 16).jpeg({ optimiseCoding: false }).toBuffer();
  const scan = row.indexOf(marker(0xda));
  const data = row.subarray(scan + 14, -2);
  row.writeUInt16BE(80, row.indexOf(marker(0xc0)) + 5);
  return Buffer.concat([
    spliced(row.subarray(0, -2), scan, 0, [0xff, 0xdd, 0, 4, 0, 6]),
    ...[0, 1, 2, 3].flatMap((number) => [marker(0xd0 + number), data]),
    marker(0xd9),
  ]);
}

const JPEGS = {
  baseline: () => texture().jpeg({ optimiseCoding: false }).toBuffer(),
  grey: () => texture(99, 83, 1).jpeg().toBuffer(),
  progressive: () => texture(99, 83).jpeg({ progressive: true }).toBuffer(),
  restarting: withRestarts,
};

test.each(Object.keys(JPEGS))('a %s JPEG that lost data is refused', async (kind) => {
  const jpeg = await JPEGS[kind]();
  const middle = jpeg.length >> 1;
  await refuses(halfOf(jpeg));
  await refuses(spliced(jpeg, jpeg.length - 12, 10));
  for (let at = 700; at < jpeg.length - 300; at += 97) await refuses(spliced(jpeg, at, 200));
  await refuses(Buffer.from(jpeg).fill(0, middle, jpeg.length - 2));
  await refuses(Buffer.from(jpeg).fill(0, middle, middle + 512));
  // A harmless quirk that comes first must not hide the loss.
  await refuses(halfOf(spliced(jpeg, jpeg.indexOf(marker(0xdb)), 0, [1, 2, 3])));
});

test('a JPEG that lacks a whole scan or a whole restart interval is refused', async () => {
  const progressive = await JPEGS.progressive();
  const scans = placesOf(progressive, 0xda);
  for (const [index, at] of scans.entries()) {
    await refuses(spliced(progressive, at, progressive.length, marker(0xd9)));
    await refuses(spliced(progressive, at, (scans[index + 1] ?? progressive.length - 2) - at));
  }
  const restarting = await withRestarts();
  const [from, to] = [0xd1, 0xd2].map((code) => restarting.indexOf(marker(code)));
  await refuses(spliced(restarting, from, to - from));
});

test.each(Object.keys(JPEGS))(
  'a %s JPEG reads the same with the quirks of cameras',
  async (kind) => {
    const jpeg = await JPEGS[kind]();
    const expected = await pixelsOf(jpeg);
    const places = [0xdb, 0xda, 0xd1, 0xd9].flatMap((code) => placesOf(jpeg, code));
    for (const extra of [[0], [0xff, 0xff], [0x12, 0x34, 0x56, 0x78, 0x9a], Buffer.alloc(300)]) {
      for (const at of [...places, jpeg.length]) {
        expect(await pixelsOf(spliced(jpeg, at, 0, extra))).toBe(expected);
      }
    }
    const thumbnail = halfOf(await texture(8, 8).jpeg().toBuffer());
    const app = [0xff, 0xe5, 0, thumbnail.length + 2, ...thumbnail];
    expect(await pixelsOf(spliced(jpeg, 2, 0, app))).toBe(expected);
    expect(await pixelsOf(Buffer.concat([jpeg, thumbnail]))).toBe(expected);
  },
);

test('a frame of Motion JPEG, which has no Huffman tables, is read and checked', async () => {
  const jpeg = await JPEGS.baseline();
  const tables = jpeg.indexOf(marker(0xc4));
  const frame = spliced(jpeg, tables, jpeg.indexOf(marker(0xda)) - tables);
  expect(await pixelsOf(frame)).toBe(await pixelsOf(jpeg));
  await refuses(halfOf(frame));
});

test('real JPEGs are read, and the one that lost its half is refused', async ({ skip }) => {
  for (const folder of ['ball-screw', 'chessboard']) {
    const path = sharedData(`images/${folder}`, skip);
    for (const name of readdirSync(path)) {
      expect((await decode(join(path, name))).width).toBeGreaterThan(600);
      await refuses(halfOf(readFileSync(join(path, name))));
    }
  }
  await refuses(sharedData('images/misread/spot-half-lost.jpg', skip));
});

test.each([
  ['png', {}],
  ['png', { progressive: true }],
  ['webp', {}],
  ['webp', { lossless: true }],
  ['tiff', { compression: 'none' }],
  ['tiff', { compression: 'lzw' }],
  ['tiff', { compression: 'deflate', tile: true, tileWidth: 32, tileHeight: 32 }],
  ['tiff', { compression: 'jpeg', bigtiff: true }],
])('a %s %j is refused when cut, or without its middle', async (format, options) => {
  const file = await texture().toFormat(format, options).toBuffer();
  expect((await decode(file)).width).toBe(96);
  await refuses(file.subarray(0, file.length >> 1));
  await refuses(spliced(file, file.length >> 1, 200));
});

test.each([
  ['png', {}],
  ['tiff', { compression: 'lzw' }],
  ['tiff', { compression: 'deflate' }],
  ['tiff', { compression: 'deflate', tile: true, tileWidth: 32, tileHeight: 32 }],
  ['tiff', { compression: 'jpeg' }],
  ['tiff', { compression: 'packbits' }],
])('a %s %j with a stretch that was never written is refused', async (format, options) => {
  const file = await texture(192, 160).toFormat(format, options).toBuffer();
  await refuses(file.fill(0, file.length >> 1, Math.floor(file.length * 0.8)));
});

test.each([8, 12])('a TIFF of %i bits that lacks a strip is refused', async (bits) => {
  const rows = [1, 2, 3].map((value) => Array(4).fill(value));
  const size = bits / 2;
  for (const tags of [
    { 279: [size, 0, size] },
    { 279: [size, 2, size] },
    { 273: [8, 0, 8] },
    { 273: [8, 8, 5000] },
    { 257: [4] },
  ]) {
    await refuses(tiff({ rows, bits, tags }));
  }
});

test.each([{}, { lossless: true }])('a WebP %j that ends in zeros is refused', async (options) => {
  const file = await texture(192, 160).webp(options).toBuffer();
  await refuses(file.fill(0, file.length >> 1));
});

test('a WebP whose zeros stand for a plain area is read', async () => {
  const plain = { bottom: 3000, background: 'black' };
  const file = await texture(320, 160).extend(plain).webp().toBuffer();
  expect(file.subarray(-80, -4)).toEqual(Buffer.alloc(76));
  expect((await decode(file)).height).toBe(3160);
});

test.each([8, 32_773])(
  'a TIFF of compression %i may put the low bit first',
  async (compression) => {
    const file = tiff({ rows: [[1, 2, 200]], bits: 8, compression, tags: { 266: [2] } });
    for (let at = 8; at < file.readUInt32LE(4); at++) {
      file[at] = Number.parseInt([...file[at].toString(2).padStart(8, '0')].reverse().join(''), 2);
    }
    expect([...(await decode(file)).data]).toEqual([1, 2, 200]);
  },
);

test('a strip is not unpacked far beyond the size of its image', async () => {
  const strip = deflateSync(Buffer.alloc(40e6));
  const stored = (offset) =>
    tiff({ rows: [[0]], bits: 8, compression: 8, tags: { 273: [offset], 279: [strip.length] } });
  await refuses(Buffer.concat([stored(stored(0).length), strip]));
});

/** By cjpeg -arithmetic, since sharp writes none. */
test.each([
  [
    'sequential',
    '/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDABALDA4MChAODQ4SERATGCgaGBYWGDEjJR0oOjM9PDkzODdASFxOQERXRTc4UG1RV19iZ2hnPk1xeXBkeFxlZ2P/yQALCAAwADABAREA/8wABgAQEAX/2gAIAQEAAD8A9UW5c41VqKSSEjYihx3LcJVk/wAsESDoYC2ta/zcAnqm7RmtP3SgGmTacWfVWf0k75qMd6vdy0yfCmXy+4DYWrjEkp7De2XYxKE/ymmCuBTc+jOVmXbsWnju+ofzJBBVUpt5WlzBzZZiiNd2EammhvZq1OSnjSTSuSlmpOrry7S+mkmG8zIobO2zNK+c5brNTeKUQn53lrbeE0kQosoLQ0iyr2GMp0iZW7EuMahHHmw9+PhGQ/6vFPvFZJQNi2QPyABp9uEAYKpaJDwd+qUJCuDADYqJdLgif4zbV5b1H41Fr1PPWdKexEiD/wB+Lc/NwetfimbNIOV7RX/lKO++0HqUPiz7C5mPjl1nJgiTpo4ESKWdJ8olDNeqM7lq4759vzTAPmvKcpRsVHrpJMwgi/SyEf6LD0H78ZITi6rJA40DVpB5yFtjVEzTRFHrQs/97aVC0/8AdoD/2Q==',
  ],
  [
    'progressive',
    '/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDABALDA4MChAODQ4SERATGCgaGBYWGDEjJR0oOjM9PDkzODdASFxOQERXRTc4UG1RV19iZ2hnPk1xeXBkeFxlZ2P/ygALCAAwADABAREA/8wABAAQ/9oACAEBAAAAAe19EzQzkvR1BNzM/8wABBAF/9oACAEBAAEFAt6KbsUKMCgI/8wABBAF/9oACAEBAAY/Ath2MLn/zAAEEAX/2gAIAQEAAT8hS8Z1KB4ineMEy5Mc+w9JTnYWX8Ebhubr/HtY7NgIFxQRgcyZFLRm+1/no0efmRIwMh6EJfAcqqygKHxnQeXBqkx6cmFdq6GCiaPbXZzkML9A/9oACAEBAAAAEN7ju49Q/8wABBAF/9oACAEBAAE/EBHPMZOTrWhz7PU9r/ppu84iFOSnoKKYMCWR366pkt9VL2QKFmQAFMrzt3B5KeQl+ryk5xEfEyi4c5ff3WXdMU2ZxsUttPA0+eD7DPM1jfaJQg1St9igAdp9204sF5HDcpN7O/PgxDB3FRlW3MX8m+33H/MLHicvJHTAt8Z+Vc7Wj6DGx8U7nzU/ckST2mQ30yDN2tYUjzOcydXwyOV4mytEiaFsNimNpTYJ0S/IcQ/NrSpMHUZRX1cqYPhxJHxHm84JEJIElUmzlExT17DdzgwRvEPXyuY4SCLVgfR60xUQOjVYG52CQP/Z',
  ],
  [
    'restarting',
    '/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDABALDA4MChAODQ4SERATGCgaGBYWGDEjJR0oOjM9PDkzODdASFxOQERXRTc4UG1RV19iZ2hnPk1xeXBkeFxlZ2P/yQALCAAwADABAREA/8wABgAQEAX/3QAEAAz/2gAIAQEAAD8A9UW5c41VqKSSEjYihx3LcJVk/wAsESDoYC2ta/zcAnqm7RmtP3SgGmTacWfVWf0k75qMd6vdy0yfCmXy+4DYWrjEkp7De2XYxKE/ymmCuBTc+jOVmXbsWnju+ofzJBBVUpt5WlzBzZZiiNd2EammhvZq1OSnjSTSuSlA/9D10qhNjubWPw/RbEBtE13G6jlFqZuGGiP9KRvvooOQ6A8a1fq9j2gBTvpnXgciTsRu3jfCZa5VhdLZ29mTELvz6KKqi+Q0oZ/JG6nVCk32WuBHUtHc6Vl4M9/kOGugTyhuUvhMG4ke7u47AfC2HGo7e8qKnjPh0HH4Td7hgc+g/9H2CWfmvRcgcYKy/BkbtYC7csjlRty22+5vPxW2SvdF3wJqnvNhpAw+FIZTSZyBzLXrCmLzGwZ3kCLIex0FdCyenQh0KV0KVdzkFfNLojkXB15XkIv97lhEWf2eHAjUKI1VeUr6jaqYqVjsPCDn50CYqSSI/K0t+Hz5sP/Z',
  ],
])('a %s JPEG with arithmetic coding is read, unless it lost its half', async (_, base64) => {
  const jpeg = Buffer.from(base64, 'base64');
  expect((await decode(jpeg)).width).toBe(48);
  await refuses(halfOf(jpeg));
  await refuses(Buffer.from(jpeg).fill(0, jpeg.length >> 1, jpeg.length - 2));
});
