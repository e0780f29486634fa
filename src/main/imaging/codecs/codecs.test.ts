import sharp from 'sharp';
import { afterAll, expect, test } from 'vitest';
import { workersService } from '../../core/workers/workers.ts';
import { byteLengthOf, pixelFormats, samplesOf } from '../image.ts';
import { createCodecs } from './codecs.ts';

const workers = workersService.create({ environment: { packageFolder: '.' }, log: console });
const codecs = createCodecs(workers);
afterAll(() => workers.stopAll());

const raw = (samples, width, channels) =>
  sharp(samples, { raw: { width, height: samples.length / width / channels, channels } });

async function read(file) {
  const image = await codecs.decode(file instanceof Uint8Array ? file : await file.toBuffer());
  return [image.format, image.width, [...samplesOf(image)]];
}

/** `rows` are padded already, and stored from the bottom unless the height is negative. */
function bmp({ width, height, bits, rows, palette = [], headerSize = 40 }) {
  const head = Buffer.alloc(14 + headerSize);
  head.write('BM');
  head.writeUInt32LE(head.length + palette.length, 10);
  for (const [at, value] of [headerSize, width, height].entries()) {
    head.writeInt32LE(value, 14 + 4 * at);
  }
  head.writeUInt16LE(1, 26);
  head.writeUInt16LE(bits, 28);
  head.writeUInt32LE(palette.length / 4, 46);
  return Buffer.concat([head, Buffer.from(palette), Buffer.from(rows)]);
}

test.each(Object.keys(pixelFormats))('%s comes back from a PNG bit for bit', async (format) => {
  const shape = { width: 7, height: 5, format };
  const image = { ...shape, data: new Uint8Array(byteLengthOf(shape)).map((_, at) => at * 37) };
  samplesOf(image).set(samplesOf(image).map((value) => value % 2 ** pixelFormats[format].bits));
  expect(await codecs.decode(await codecs.encodePng(image))).toEqual(image);
});

test('a 16-bit image keeps its brightness in a JPEG', async () => {
  const data = new Uint8Array(new Uint16Array(4).fill(0x8080).buffer);
  const jpeg = await codecs.encodeJpeg({ width: 2, height: 2, format: 'Mono16', data });
  expect(await read(jpeg)).toEqual(['Mono8', 2, [128, 128, 128, 128]]);
});

test('a 16-bit TIFF keeps its depth', async () => {
  const tiff = raw(Uint16Array.of(1, 4095, 65_535), 3, 1).toColourspace('grey16');
  expect(await read(tiff.tiff({ compression: 'lzw' }))).toEqual(['Mono16', 3, [1, 4095, 65_535]]);
});

test('a palette is resolved, and what is transparent turns white', async () => {
  const pixels = Uint8Array.of(200, 0, 0, 255, 0, 0, 0, 0);
  const expected = ['RGB8', 2, [200, 0, 0, 255, 255, 255]];
  expect(await read(raw(pixels, 2, 4).png({ palette: true }))).toEqual(expected);
  expect(await read(raw(pixels, 2, 4).webp({ lossless: true }))).toEqual(expected);
});

test('a photograph is turned upright by its EXIF data', async () => {
  const photo = raw(Uint8Array.of(0, 0, 0, 255, 255, 255), 2, 3).withMetadata({ orientation: 8 });
  const [, width, samples] = await read(photo.jpeg({ quality: 100 }));
  expect([width, samples[0] > 200, samples[3] < 50]).toEqual([1, true, true]);
});

test('CMYK becomes RGB', async () => {
  const print = raw(Uint8Array.of(200, 60, 40), 1, 3)
    .toColourspace('cmyk')
    .jpeg({ quality: 100 });
  const [format, , samples] = await read(print);
  expect(format).toBe('RGB8');
  for (const [at, value] of [200, 60, 40].entries()) {
    expect(Math.abs(samples[at] - value)).toBeLessThan(20);
  }
});

test('a BMP reads as grey from a grey palette, from either end, and with zero masks', async () => {
  const palette = [9, 9, 9, 0, 200, 200, 200, 0];
  const grey = { width: 1, height: 2, bits: 8, palette, rows: [0, 0, 0, 0, 1, 0, 0, 0] };
  expect(await read(bmp(grey))).toEqual(['Mono8', 1, [200, 9]]);
  expect(await read(bmp({ ...grey, height: -2 }))).toEqual(['Mono8', 1, [9, 200]]);
  for (const kind of [{ bits: 24 }, { bits: 32 }, { bits: 32, headerSize: 124 }]) {
    const colour = bmp({ width: 1, height: 1, rows: [3, 2, 1, 0], ...kind });
    expect(await read(colour)).toEqual(['RGB8', 1, [1, 2, 3]]);
  }
});

test('an image past 300 megapixels is refused by its header, with the limit named', async () => {
  const jpeg = await raw(new Uint8Array(3), 1, 3).jpeg().toBuffer();
  const size = jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 5;
  jpeg.writeUInt16BE(20_000, size);
  jpeg.writeUInt16BE(20_000, size + 2);
  for (const file of [jpeg, bmp({ width: 20_000, height: 20_000, bits: 24, rows: [] })]) {
    await expect(read(file)).rejects.toThrow('20000 x 20000 pixels; the limit is 300 megapixels');
  }
});

test('a file that is empty, cut short or no image is refused with the cause', async () => {
  const noise = new Uint8Array(3 * 64 * 64).map((_, at) => (at * at) % 251);
  const jpeg = await raw(noise, 64, 3).jpeg().toBuffer();
  await expect(read(jpeg.subarray(0, jpeg.length / 2))).rejects.toThrow('JPEG image is damaged');
  await expect(read(Buffer.from('BM'))).rejects.toThrow('BMP image is damaged');
  await expect(read(new Uint8Array())).rejects.toThrow('empty');
  await expect(read(Buffer.from('<svg width="1" height="1"/>'))).rejects.toThrow('not a PNG');
});

test('a BMP that is cut short is refused, with or without run lengths', async () => {
  const shape = { width: 4, height: 2, bits: 8, palette: [9, 9, 9, 0, 200, 200, 200, 0] };
  await expect(read(bmp({ ...shape, rows: [1, 1, 1, 1] }))).rejects.toThrow('BMP image is damaged');
  const runs = bmp({ ...shape, rows: [4, 1, 0, 0, 4, 1, 0, 1] });
  runs.writeUInt32LE(1, 30);
  runs.writeUInt32LE(8, 34);
  expect(await read(runs)).toEqual(['Mono8', 4, Array(8).fill(200)]);
  await expect(read(runs.subarray(0, -4))).rejects.toThrow('BMP image is damaged');
});
