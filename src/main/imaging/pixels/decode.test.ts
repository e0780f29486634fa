import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findWireFormat } from '../../../shared/wire-formats.ts';
import { byteLengthOf, samplesOf } from '../image.ts';
import { decodePixels, shapeOf } from './decode.ts';

function decoded(format, width, height, bytes, padding = 0) {
  const data = typeof bytes === 'string' ? Buffer.from(bytes.replaceAll(' ', ''), 'hex') : bytes;
  const raw = { format, width, height, data, padding };
  const shape = shapeOf(raw);
  const image = { ...shape, data: new Uint8Array(byteLengthOf(shape)) };
  decodePixels(raw, image);
  return [shape.format, ...samplesOf(image)];
}

// Worked out from the layouts' definitions, not by a packer of ours.
test.each([
  ['Mono8', '00 7f ff', ['Mono8', 0, 127, 255]],
  ['Mono10', 'ff03 0102', ['Mono10', 0x3ff, 0x201]],
  ['Mono12', 'bc0a 2301', ['Mono12', 0xabc, 0x123]],
  ['Mono16', 'cdab 3412', ['Mono16', 0xabcd, 0x1234]],
  ['Mono12p', 'bc 3a 12', ['Mono12', 0xabc, 0x123]],
  ['Mono12Packed', 'ab 3c 12', ['Mono12', 0xabc, 0x123]],
  ['Mono12Packed', 'ab 3c 12 fe 0d', ['Mono12', 0xabc, 0x123, 0xfed]],
  ['Mono10p', 'ff 07 a0 6a 55', ['Mono10', 0x3ff, 0x001, 0x2aa, 0x155]],
  ['Mono10Packed', 'aa 12 55', ['Mono10', 0x2aa, 0x155]],
])('%s reads %s', (format, bytes, expected) => {
  expect(decoded(format, expected.length - 1, 1, bytes)).toEqual(expected);
});

test.each([
  ['RGB8', '0a141e 28323c', [10, 20, 30, 40, 50, 60]],
  ['BGR8Packed', '0a141e 28323c', [30, 20, 10, 60, 50, 40]],
  // Y 76 and 100, U 85, V 255: red, and a lighter red.
  ['YUV422_8', '4c 55 64 ff', [254, 0, 0, 255, 24, 24]],
  ['YUV422Packed', '55 4c ff 64', [254, 0, 0, 255, 24, 24]],
])('%s reads %s', (format, bytes, expected) => {
  expect(decoded(format, 2, 1, bytes)).toEqual(['RGB8', ...expected]);
});

test.each([
  ['BayerRG8', 'c8 64 64 0a', ['RGB8', 200, 100, 10]],
  ['BayerGR8', '64 c8 0a 64', ['RGB8', 200, 100, 10]],
  ['BayerGB8', '64 0a c8 64', ['RGB8', 200, 100, 10]],
  ['BayerBG8', '0a 64 64 c8', ['RGB8', 200, 100, 10]],
  ['BayerRG16', '00f0 0080 0080 0100', ['RGB16', 0xf000, 0x8000, 1]],
  ['BayerGB10', '0002 0100 ff03 0002', ['RGB10', 0x3ff, 0x200, 1]],
  ['BayerBG12p', 'bc3a12 23d1fe', ['RGB12', 0xfed, 0x123, 0xabc]],
  ['BayerGR12Packed', '12c3ab fe3d12', ['RGB12', 0xabc, 0x123, 0xfed]],
])('%s shows a plain colour as that colour', (format, bytes, [name, ...colour]) => {
  expect(decoded(format, 2, 2, bytes)).toEqual([name, ...colour, ...colour, ...colour, ...colour]);
});

test('a Bayer image of any size and phase gives back a ramp, and keeps each measured sample', () => {
  const side = fc.integer({ min: 3, max: 9 });
  const patterns = { RG: [0, 1, 1, 2], GR: [1, 0, 2, 1], GB: [1, 2, 0, 1], BG: [2, 1, 1, 0] };
  fc.assert(
    fc.property(side, side, fc.constantFrom(...Object.keys(patterns)), (width, height, phase) => {
      const truth = (x, y, channel) => 40 * channel + 4 * x + 6 * y;
      const cells = Array.from({ length: width * height }, (_, at) => {
        const [x, y] = [at % width, Math.floor(at / width)];
        return { x, y, channel: patterns[phase][(y & 1) * 2 + (x & 1)] };
      });
      const bytes = Uint8Array.from(cells, ({ x, y, channel }) => truth(x, y, channel));
      const [, ...rgb] = decoded(`Bayer${phase}8`, width, height, bytes);
      for (const [at, { x, y, channel }] of cells.entries()) {
        const inner = x > 0 && y > 0 && x < width - 1 && y < height - 1;
        for (const c of inner ? [0, 1, 2] : [channel]) expect(rgb[at * 3 + c]).toBe(truth(x, y, c));
      }
    }),
  );
});

test('packed rows run on without a gap, unless the camera pads them', () => {
  expect(decoded('Mono12p', 1, 2, 'bc 3a 12')).toEqual(['Mono12', 0xabc, 0x123]);
  expect(decoded('Mono12p', 1, 2, 'bc0a ffff 2301', 2)).toEqual(['Mono12', 0xabc, 0x123]);
  expect(decoded('Mono8', 2, 2, '0102 ff 0304', 1)).toEqual(['Mono8', 1, 2, 3, 4]);
});

test('an unknown format and missing bytes are refused by name', () => {
  expect(() => decoded('Coord3D_C16', 1, 1, '0000')).toThrow('pixel format Coord3D_C16');
  expect(() => decoded('Mono12p', 2, 1, '0000')).toThrow('needs 3 bytes, not 2');
});

test.each([
  [0x010c_0047, 'Mono12p'],
  [0x0108_0009, 'BayerRG8'],
  [0x010a_0058, 'BayerRG10p'],
  [0x010c_0055, 'BayerGB12p'],
  [0x010c_002d, 'BayerBG12Packed'],
  [0x0110_0030, 'BayerGB16'],
])('the code %d is %s', (code, name) => expect(findWireFormat(code).name).toBe(name));

test('each missing Bayer sample is the rounded mean of its nearest of that colour, at 8 and 16 bits', () => {
  const sides = [fc.integer({ min: 2, max: 50 }), fc.integer({ min: 2, max: 5 })];
  const noise = fc.uint16Array({ minLength: 250, maxLength: 250 });
  const mirrored = (at, length) => (at < length ? Math.abs(at) : length - 2);
  fc.assert(
    fc.property(...sides, fc.constantFrom(8, 16), noise, (width, height, bits, values) => {
      const cells = (bits === 8 ? Uint8Array : Uint16Array).from(
        values.subarray(0, width * height),
      );
      const expected = Array.from({ length: 3 * cells.length }, (_, at) => {
        const [x, y, channel] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width), at % 3];
        if ((x & 1) + (y & 1) === channel) return cells[y * width + x];
        const near = [-1, 0, 1]
          .flatMap((dy) => [-1, 0, 1].map((dx) => [x + dx, y + dy]))
          .filter(([u, v]) => (u & 1) + (v & 1) === channel)
          .map(([u, v]) => cells[mirrored(v, height) * width + mirrored(u, width)]);
        return Math.round(near.reduce((sum, value) => sum + value) / near.length);
      });
      const [, ...rgb] = decoded(`BayerRG${bits}`, width, height, new Uint8Array(cells.buffer));
      expect(rgb).toEqual(expected);
    }),
  );
});
