import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sharedData } from '../../../test/outside.ts';
import { upload } from '../../../test/transfers.ts';
import { startCell } from './cell.fixture.ts';

const rectangle = (x, y, width, height) => ({ shape: 'rectangle', x, y, width, height });
const grid = (across, down) => ({ pattern: 'grid', columns: 2, rows: 3, across, down });

/** Where an engineer would draw, on each of the two packs. */
const SETUPS = {
  right: [
    rectangle(460, 62, 222, 256),
    rectangle(500, 89, 40, 50),
    grid({ x: 106, y: 8 }, { x: -6, y: 75 }),
  ],
  left: [
    rectangle(134, 50, 214, 250),
    rectangle(165, 76, 40, 50),
    grid({ x: 107, y: -4 }, { x: 3, y: 75 }),
  ],
};

test.for(Object.keys(SETUPS))(
  'taught on the %s blister pack, the one empty pocket of the two packs is named',
  async (side, { skip }) => {
    const photograph = readFileSync(sharedData('images/blister/pills.png', skip));
    const [pattern, region, repeat] = SETUPS[side];
    const { call, deviceId } = await startCell({
      tools: {
        pack: { type: 'locate', name: 'Pack', region: pattern, max_count: 4 },
        pocket: {
          type: 'colour',
          name: 'Pocket',
          position: 1,
          region,
          repeat,
          own_reason: 'is empty',
        },
      },
    });
    const file = await upload(call, photograph, 'pills.png');
    await call('inspection.takeSample', { deviceId, upload: file });
    for (const toolId of ['pack', 'pocket']) await call('inspection.teach', { deviceId, toolId });

    const { outcome } = await call('inspection.sample', { deviceId });
    expect(outcome.reason).toBe('Pack 1, Pocket 2 is empty');
    const { places } = outcome.tools[1];
    expect(places).toHaveLength(12);
    expect(places.filter(({ pass }) => !pass)).toMatchObject([{ at: [1, 2] }]);
  },
);
