import { expect, test } from 'vitest';
import { patienceMs, stalenessOf } from './staleness.ts';

test('a slow camera gets more than its interval, and a waiting one is never late', () => {
  expect(patienceMs({ frameIntervalMs: 60_000, waiting: null })).toBeGreaterThan(60_000);
  expect(patienceMs({ frameIntervalMs: 40, waiting: null })).toBeLessThan(3000);
  expect(patienceMs({ frameIntervalMs: 40, waiting: 'trigger' })).toBe(Infinity);
  expect(patienceMs(undefined)).toBeLessThan(Infinity);
});

test.each([
  [{ linked: false, deviceState: 'failed', late: true }, 'lost'],
  [{ linked: true, deviceState: 'failed', late: true }, 'down'],
  [{ linked: true, deviceState: 'running', late: true }, 'late'],
  [{ linked: true, deviceState: 'running', late: false }, null],
])('the deepest cause of staleness is named: %o', (view, cause) => {
  expect(stalenessOf(view)).toBe(cause);
});
