import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byteLengthOf, pixelFormats, samplesOf } from '../image.ts';
import { fitView } from './cut.ts';
import { renderPreview } from './preview.ts';

/** The slow and plain way to the same answer. */
function meanOver(image, { region, width, height }, x, y, channel) {
  const { channels, bits } = pixelFormats[image.format];
  const samples = samplesOf(image);
  const [stepX, stepY] = [region.width / width, region.height / height];
  const overlap = (pixel, from, step) =>
    Math.max(0, Math.min(pixel + 1, from + step) - Math.max(pixel, from));
  let sum = 0;
  for (let row = 0; row < image.height; row++) {
    for (let column = 0; column < image.width; column++) {
      const share =
        overlap(column, region.x + x * stepX, stepX) * overlap(row, region.y + y * stepY, stepY);
      sum += share * samples[(row * image.width + column) * channels + channel];
    }
  }
  return ((sum / (stepX * stepY)) * 255) / (2 ** bits - 1);
}

test('each pixel of a preview is the mean of what it covers, in any format, region and size', () => {
  const side = fc.integer({ min: 1, max: 40 });
  const size = { width: side, height: side };
  const shapes = fc.record({ ...size, format: fc.constantFrom(...Object.keys(pixelFormats)) });
  const regions = fc.option(fc.record({ x: fc.nat(8), y: fc.nat(8), ...size }), { freq: 2 });
  const bytes = fc.uint8Array({ minLength: 1, maxLength: 97, size: 'max' });
  fc.assert(
    fc.property(shapes, regions, fc.record(size), bytes, (shape, region, room, pattern) => {
      const data = new Uint8Array(byteLengthOf(shape)).map((_, at) => pattern[at % pattern.length]);
      const image = { ...shape, data };
      const levels = 2 ** pixelFormats[shape.format].bits;
      samplesOf(image).set(samplesOf(image).map((value) => value % levels));
      const cut = fitView(image, region, room);
      expect(cut.width).toBeLessThanOrEqual(Math.min(room.width, cut.region.width));
      expect(cut.height).toBeLessThanOrEqual(Math.min(room.height, cut.region.height));
      const { channels } = pixelFormats[shape.format];
      const errors = [...renderPreview(image, cut)].map((value, at) => {
        const pixel = Math.floor(at / channels);
        const [x, y] = [pixel % cut.width, Math.floor(pixel / cut.width)];
        return Math.abs(value - meanOver(image, cut, x, y, at % channels));
      });
      expect(errors).toHaveLength(cut.width * cut.height * channels);
      expect(Math.max(...errors)).toBeLessThan(0.51);
    }),
    { numRuns: 300 },
  );
});
