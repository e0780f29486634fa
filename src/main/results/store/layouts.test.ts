import { expect, test } from 'vitest';
import { measurementsIn } from './layouts.ts';

test("a place's number is kept apart from one in its tool's name", () => {
  const measurements = [{ name: 'area', title: 'Area', unit: '', min: null, max: null }];
  const columns = measurementsIn([{ id: 'bore', name: 'Bore 1', measurements, places: [[7]] }]);
  expect(columns).toMatchObject([
    { key: 'Bore 1.area', title: 'Bore 1 › Area' },
    { key: 'Bore 1#7.area', title: 'Bore 1 #7 › Area' },
  ]);
});
