import { expect, test } from 'vitest';
import { fleetRows } from './fleet-rows.ts';

test('a tool that a station lacks is one row, and a field goes by its title', () => {
  const exposure = { type: 'number', title: 'Exposure', unit: 'µs' };
  const types = [
    { type: 'camera', schema: { type: 'object', properties: { exposure_us: exposure } } },
  ];
  const fields = Object.entries({
    'Check › tools.c-x1.type': [null, '"caliper"', '"caliper"'],
    'Check › tools.c-x1.name': [null, '"Bore 6"', '"Bore 6"'],
    'Check › tools.c-x1.region.x': [null, '4', '4'],
    'Check › tools.c-x1.region.y': [null, '4', '5'],
    'Top › exposure_us': ['10', null, '10'],
  }).map(([field, values]) => ({ field, values }));
  expect(fleetRows(fields, [{ type: 'camera', name: 'Top', params: {} }], types)).toEqual([
    { title: 'Check › Bore 6', values: [null, 'Caliper', 'Caliper'] },
    { title: 'Check › Bore 6 › Region › Y', values: [null, 4, 5] },
    { title: 'Top › Exposure', unit: 'µs', values: [10, null, 10] },
  ]);
});
