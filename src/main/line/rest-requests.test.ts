import { expect, test } from 'vitest';
import { startCell } from '../inspection/cell.fixture.ts';

const greysOf = (results) => results.map(({ tools }) => tools[0].measurements[0].value);
const inspect = (cell) => cell.call('inspection.trigger', { waitForRest: true });

test('Inspect waits until the part is at rest, and counts it once', async () => {
  const cell = await startCell({ trigger: 'at-rest', timeout_ms: 60_000 });
  await cell.call('inspection.pause', { paused: true });
  const judged = inspect(cell);
  await expect
    .poll(() => {
      for (const grey of [20, 60, 150, 150]) cell.camera.shoot(grey);
      return cell.results.length;
    })
    .toBeGreaterThan(0);
  expect(await judged).toMatchObject({ pass: true });
  expect(greysOf(cell.results)).toEqual([150]);

  // While the line runs, each part that comes to rest has one result, asked for or not.
  await cell.call('inspection.pause', { paused: false });
  let isJudged = false;
  let shown = 0;
  void inspect(cell).then(() => {
    isJudged = true;
  });
  await expect
    .poll(() => {
      for (const grey of [20, 60, 160, 160]) cell.camera.shoot(grey);
      shown++;
      return isJudged;
    })
    .toBe(true);
  await cell.activate('other');
  expect(cell.results).toHaveLength(1 + shown);
});

test('Inspect stores nothing if no part comes to rest', async () => {
  const cell = await startCell({ trigger: 'at-rest', timeout_ms: 50 });
  let grey = 0;
  const belt = setInterval(() => {
    grey = (grey + 40) % 240;
    cell.camera.shoot(grey);
  }, 5);
  await expect(inspect(cell).finally(() => clearInterval(belt))).rejects.toThrow(
    'No part came to rest',
  );
  expect(cell.results).toEqual([]);
});

test('Inspect fires a camera that waits for a trigger, since that shows no movement', async () => {
  const cell = await startCell(
    { trigger: 'at-rest', timeout_ms: 60_000 },
    { onTrigger: (camera) => camera.shoot(150) },
  );
  expect(await inspect(cell)).toMatchObject({ pass: true });
});
