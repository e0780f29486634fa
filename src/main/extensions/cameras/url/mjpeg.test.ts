import fc from 'fast-check';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { JpegSplitter } from './mjpeg.ts';

const noise = new Uint8Array(24 * 24 * 3).map((_, at) => (at * at) % 253);
const encode = (options) =>
  sharp(noise, { raw: { width: 24, height: 24, channels: 3 } })
    .jpeg(options)
    .toBuffer();
const plain = await encode({ quality: 100 });
const thumbnail = Buffer.concat([Buffer.from([0xff, 0xe1, 0, 0]), plain]);
thumbnail.writeUInt16BE(plain.length + 2, 2);
const jpegs = [
  plain,
  await encode({ progressive: true }),
  Buffer.concat([plain.subarray(0, 2), thumbnail, plain.subarray(2)]),
];

function split(stream, sizes) {
  const splitter = new JpegSplitter();
  const images = [];
  for (let at = 0, n = 0; at < stream.length; n++) {
    const end = at + sizes[n % sizes.length];
    images.push(...splitter.push(stream.subarray(at, end)));
    at = end;
  }
  return { images: images.map((image) => Buffer.from(image).toString('base64')), splitter };
}

const chunkSizes = fc.array(
  fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 9000 })),
  {
    minLength: 1,
  },
);

test('every image comes out whole, whatever the boundary, headers, line ends and chunks', () => {
  const part = fc.record({
    jpeg: fc.constantFrom(...jpegs),
    length: fc.constantFrom('right', 'wrong', 'absent'),
  });
  const boundary = fc.constantFrom('--frame', 'frame', '----frame', '--"frame"', '');
  const lineEnd = fc.constantFrom('\r\n', '\n');
  fc.assert(
    fc.property(fc.array(part), boundary, lineEnd, chunkSizes, (parts, mark, end, sizes) => {
      const stream = parts.flatMap(({ jpeg, length }) => {
        const stated = `Content-Length: ${length === 'right' ? jpeg.length : 12}`;
        const lines = [mark, 'Content-Type: image/jpeg', ...(length === 'absent' ? [] : [stated])];
        return [Buffer.from(end + lines.join(end) + end + end), jpeg];
      });
      const { images, splitter } = split(Buffer.concat(stream), sizes);
      expect(images).toEqual(parts.map(({ jpeg }) => jpeg.toString('base64')));
      expect(splitter.broken).toBe(0);
    }),
  );
});

test('after any garbage, the stream finds its way back to whole images', () => {
  const byte = fc.constantFrom(0xff, 0xff, 0xd8, 0xd9, 0xe0, 0, 1, 7);
  // A false segment can swallow 64 KiB.
  const clean = Array(Math.ceil(70_000 / plain.length) + 2).fill(plain);
  fc.assert(
    fc.property(fc.nat(plain.length), fc.array(byte), (cut, garbage) => {
      const stream = Buffer.concat([plain.subarray(0, cut), Buffer.from(garbage), ...clean]);
      expect(split(stream, [1400]).images.at(-1)).toBe(plain.toString('base64'));
    }),
  );
});

test('an image that breaks off is counted, and costs no other', () => {
  const stream = Buffer.concat([plain.subarray(0, -50), Buffer.from('\r\n--frame\r\n\r\n'), plain]);
  expect(split(stream, [100])).toMatchObject({
    images: [plain.toString('base64')],
    splitter: { broken: 1 },
  });
});

test('an image without end is refused at the limit', () => {
  const splitter = new JpegSplitter();
  splitter.push(plain.subarray(0, -2));
  expect(() => splitter.push(new Uint8Array(64 * 2 ** 20))).toThrow('larger than 64 MiB');
});
