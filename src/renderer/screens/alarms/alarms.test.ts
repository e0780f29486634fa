import { expect, test } from 'vitest';
import { alarmsOf } from './alarms.ts';

test("a failed device comes before any warning, and after the station's own errors", () => {
  const alarms = alarmsOf({
    notices: [
      { id: 'store', severity: 'error', message: 'Damaged' },
      { id: 'port', severity: 'warning', message: 'Port in use' },
    ],
    devices: [
      { id: 'a', state: 'running', reason: null, warnings: ['Skipped a file'] },
      { id: 'b', state: 'failed', reason: 'Unplugged', warnings: [] },
    ],
  });
  expect(alarms.map(({ message }) => message)).toEqual([
    'Damaged',
    'Unplugged',
    'Port in use',
    'Skipped a file',
  ]);
});
