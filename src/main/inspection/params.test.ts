import { expect, test } from 'vitest';
import { startCell } from './cell.fixture.ts';

test("a refusal names a tool's field as the form does, and gives its path for a script", async () => {
  const { set } = await startCell();
  await expect(set('tools.lamp.limits.mean.min', 300)).rejects.toMatchObject({
    message: expect.stringMatching(/ Lamp › Limits › Mean: The lower limit is above the upper$/),
    fields: [{ path: 'tools.lamp.limits.mean' }],
  });
  await expect(set('tools.lamp.enabled', 'yes')).rejects.toThrow(
    'Lamp › In use: Must be true or false',
  );
  await expect(set('timout_ms', 5)).rejects.toThrow('timout_ms: Unknown field');
});
