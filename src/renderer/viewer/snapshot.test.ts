import { expect, test } from 'vitest';
import { snapshotName } from './snapshot.ts';

test.each([
  ['Top', 'Top'],
  ['../Tür: links?', 'Tür-links'],
  ['***', 'camera'],
])('a snapshot of %s is named after it and the local time', (camera, start) => {
  const taken = new Date(2026, 2, 4, 5, 6, 7).getTime();
  expect(snapshotName(camera, taken)).toBe(`${start}_2026-03-04_05-06-07.png`);
});
