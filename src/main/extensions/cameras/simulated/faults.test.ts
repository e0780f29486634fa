import { expect, test } from 'vitest';
import { MarkedFrames } from '../../../imaging/live/marked.ts';
import { startCameras } from '../../../imaging/station.fixture.ts';
import { CameraFrames } from '../../../sdk.ts';
import { startPlcCell } from '../plc-cell.fixture.ts';
import { fateOf } from './cable.ts';
import simulatedCamera from './index.ts';
import { powerOn } from './registers.ts';

const small = { width: 64, height: 64, exposure_us: 100 };

test('late and lost frames cost their own part its image, and no other', async () => {
  const faults = { latency_ms: 50, jitter_ms: 3000, lost_percent: 20, seed: 59 };
  const { plc, results, actors } = await startPlcCell(
    { type: 'simulated-camera', params: { ...small, ...faults, trigger_mode: 'On' } },
    {
      timeout_ms: 1000,
      tools: { lamp: { type: 'brightness', name: 'Lamp', limits: { mean: { min: 0 } } } },
    },
  );
  const judged = [];
  actors.subscribe(MarkedFrames, ({ frame, overlay }) => overlay.pass && judged.push(frame.label));
  const parts = Array.from({ length: 16 }, (_, at) => at + 1);
  const passed = [];
  for (const number of parts) if ((await plc.inspect(number)).pass) passed.push(number);

  expect(results).toHaveLength(parts.length);
  await expect.poll(() => judged).toEqual(passed.map((number) => `Part ${number}`));
  expect(passed.length).toBeGreaterThan(3);

  const held = { ...powerOn, Seed: 59, Latency: 50, Jitter: 3000, LostPercent: 20 };
  const faultOf = (number) => {
    const { loss, delayMs } = fateOf(held, number);
    return loss ?? (delayMs > 2500 ? 'late' : 'none');
  };
  expect(new Set(parts.map(faultOf))).toEqual(
    new Set(['none', 'late', 'failed', 'missed', 'ignored']),
  );
  expect(new Set(passed.map(faultOf))).toEqual(new Set(['none']));
}, 90_000);

test('running free it exposes on while frames are on their way, and they keep their order', async () => {
  const params = { ...small, frame_rate: 30, latency_ms: 1000, jitter_ms: 200, lost_percent: 30 };
  const { actors, client, device } = await startCameras([simulatedCamera], {
    a: [{ type: 'simulated-camera', params }],
  });
  const seen = [];
  actors.subscribe(CameraFrames, ({ frameId, exposedAt }) => {
    seen.push({ frameId, exposedAt, arrivedAt: performance.now() });
  });
  await expect.poll(() => seen.length, { timeout: 20_000 }).toBeGreaterThan(30);

  const ids = seen.map(({ frameId }) => frameId);
  expect(ids).toEqual(ids.toSorted((a, b) => a - b));
  expect(seen.filter(({ exposedAt, arrivedAt }) => arrivedAt - exposedAt < 1000)).toEqual([]);
  expect(seen.some(({ exposedAt }, at) => exposedAt < seen[at - 1]?.arrivedAt)).toBe(true);
  const { complete, failed, missed } = await client.call('cameras.statistics', {
    deviceId: device().id,
  });
  expect(failed).toBeGreaterThan(0);
  expect(missed).toBeGreaterThan(0);
  expect(complete + failed + missed).toBeLessThan(seen.at(-1).frameId);
});
