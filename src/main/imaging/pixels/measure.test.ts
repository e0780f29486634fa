import { expect, test } from 'vitest';
import { markClipped } from '../live/clipping.ts';
import { fitView } from '../live/cut.ts';
import { renderPreview } from '../live/preview.ts';
import { highlightLevel, measureArea, profileOf, valuesIn } from './measure.ts';

function mono12(width, height, valueAt) {
  const samples = Uint16Array.from({ length: width * height }, (_, at) =>
    valueAt(at % width, Math.floor(at / width)),
  );
  return { width, height, format: 'Mono12', data: new Uint8Array(samples.buffer) };
}

test('an area is measured at full depth', () => {
  const image = mono12(8, 2, (x) => [0, 1001, 1001, 4095][x] ?? 7);
  const area = { x: 0, y: 0, width: 4, height: 2 };
  const { histograms, ...figures } = measureArea(image, area);
  expect(figures).toMatchObject({ min: 0, max: 4095, mean: 1524.25, clippedHigh: 0.25 });
  expect([0, 62, 255].map((bin) => histograms[0][bin])).toEqual([2, 4, 2]);
  expect(valuesIn(image, { x: 2, y: 1, width: 3, height: 1 })).toEqual([1001, 4095, 7]);
  const line = { from: { x: 3, y: 0 }, to: { x: 0, y: 1 } };
  expect(profileOf(image, line)).toEqual([[4095, 1001, 1001, 0]]);
});

test('the focus score falls with blur, and does not rise with light', () => {
  const score = (blur, light) => {
    const edge = mono12(64, 8, (x) => light * (500 + 400 * Math.tanh((x - 31.5) / blur)));
    return measureArea(edge, null).focus;
  };
  expect(score(1, 1)).toBeGreaterThan(1.2 * score(2, 1));
  expect(score(2, 1)).toBeGreaterThan(1.2 * score(4, 1));
  expect(score(2, 4)).toBeCloseTo(score(2, 1), 1);
});

test('a glint does not count as a highlight', () => {
  const image = mono12(100, 100, (x, y) => (y === 0 && x < 20 ? 4095 : 2048));
  expect(highlightLevel(image, null)).toBeCloseTo(0.5, 2);
});

test('a display range stretches the preview, and one clipped pixel shows in a small one', () => {
  const ramp = mono12(4, 1, (x) => [50, 100, 151, 900][x]);
  expect([...renderPreview(ramp, fitView(ramp, null, ramp), [100, 355])]).toEqual([0, 0, 51, 255]);

  const image = mono12(20, 10, (x, y) => (x === 13 && y === 4 ? 4095 : 1606));
  const cut = fitView(image, null, { width: 2, height: 1 });
  const marked = markClipped(renderPreview(image, cut), image, cut);
  expect([...marked]).toEqual([100, 100, 100, 255, 40, 40]);
});
