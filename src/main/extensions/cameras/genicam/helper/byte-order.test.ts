import { expect, test } from 'vitest';
import { looksSwapped, swapBytes } from './byte-order.ts';
import { findByteOrder } from './quirks.ts';

test('the byte order goes by the model, or by what the camera says, and by the format', () => {
  const formats = ['Mono8', 'Mono12', 'Mono12p', 'Mono16', 'BayerRG16', 'YUV422_8'];
  const swapped = (held) => formats.filter(findByteOrder((name) => held[name]));
  const sixteen = ['Mono16', 'BayerRG16'];
  expect(swapped({ DeviceModelName: 'Blackfly BFLY-PGE-14S2C-CS' })).toEqual(sixteen);
  expect(swapped({ DeviceModelName: 'Blackfly S BFS-PGE-31S4M' })).toEqual([]);
  expect(swapped({ PixelBigEndian: true })).toEqual(sixteen);
  expect(swapped({ GevSCPSBigEndian: true })).toEqual(['Mono12', ...sixteen]);
  expect(swapped({ DeviceStreamChannelEndianness: 'Big' })).toEqual(['Mono12', ...sixteen]);
  expect(swapped({ DeviceStreamChannelEndianness: 'Little', GevSCPSBigEndian: false })).toEqual([]);
});

test('pixels are turned round, and the padding between rows is not', () => {
  const data = Uint8Array.of(1, 2, 3, 4, 9, 5, 6, 7, 8);
  swapBytes({ format: 'Mono16', width: 2, height: 2, padding: 1, data });
  expect([...data]).toEqual([2, 1, 4, 3, 9, 6, 5, 8, 7]);
});

test('a picture in the wrong byte order is noticed, and neither a right one nor noise is', () => {
  let seed = 1;
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  const image = (pixel) => {
    const { buffer } = Uint16Array.from({ length: 64 * 64 }, (_, at) => pixel(at));
    return { format: 'Mono16', width: 64, height: 64, data: new Uint8Array(buffer) };
  };
  const scene = image(
    (at) => (10_000 + 300 * (at % 64) + 20_000 * (at % 2) + 400 * random()) & ~15,
  );
  expect(looksSwapped(scene)).toBe(false);
  swapBytes(scene);
  expect(looksSwapped(scene)).toBe(true);
  expect(looksSwapped(image(() => 65_535 * random()))).toBe(false);
});
