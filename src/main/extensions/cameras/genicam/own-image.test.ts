import { beforeAll, describe, expect, test, vi } from 'vitest';
import { RELAY_ADDRESS } from '../../../../../test/camera-relay.ts';
import { COUPLED, RESERVATION_MS, reserveFakeCamera } from '../../../../../test/fake-camera.ts';
import { CameraFrames } from '../../../sdk.ts';
import { CameraLosses } from '../../../unstable.ts';
import { BARRIER, recipe, SOFTWARE, startRelayedLine } from './relayed-line.fixture.ts';

beforeAll(reserveFakeCamera, RESERVATION_MS);
vi.setConfig({ testTimeout: 60_000 });

const own = (count) => Array(count).fill('own');
const readout = (ms) => ({ delayMs: () => ms });
const impatient = { check: { timeout_ms: 1000 } };

const CLOCKS = [
  ['a clock that can be latched', { latch: 'registers' }],
  ['timestamps but no latch', {}],
  ['no timestamps', { stamps: false }],
];

describe('on a software trigger', () => {
  test("with 100 ms of readout, a tap on the camera's own Trigger leaves no part one behind", async ({
    skip,
  }) => {
    const { imagesOf, tap } = await startRelayedLine(skip, { a: recipe(SOFTWARE) }, readout(100));
    expect(await imagesOf(2)).toEqual(own(2));
    await tap();
    expect(await imagesOf(10)).toEqual(own(10));
  });

  test.for([CLOCKS[0], CLOCKS[1]])(
    'a leader may come before the trigger, with %s',
    async ([, clock], { skip }) => {
      const camera = { ...clock, leadsEarly: true, ...readout(150) };
      const { imagesOf } = await startRelayedLine(skip, { a: recipe(SOFTWARE) }, camera);
      expect(await imagesOf(6)).toEqual(own(6));
    },
  );

  describe.for(CLOCKS)('with %s', ([, clock]) => {
    test('an image that comes after its part has timed out serves no other', async ({ skip }) => {
      const recipes = { a: recipe(SOFTWARE, impatient) };
      const { imagesOf, relay } = await startRelayedLine(skip, recipes, clock);
      // The first is the first of its connection, so nothing is known of the camera yet.
      for (const late of [1300, 1400]) {
        // It comes while the next part waits for its own.
        relay.delayMs = () => 400;
        relay.faults.push({ late });
        expect(await imagesOf(3)).toEqual(['none', ...own(2)]);
      }
    });

    test('an ignored trigger, a lost frame and a damaged one each cost one part', async ({
      skip,
    }) => {
      const recipes = { a: recipe(SOFTWARE, impatient) };
      const { imagesOf, relay } = await startRelayedLine(skip, recipes, clock);
      expect(await imagesOf(2)).toEqual(own(2));
      // Without timestamps, a frame that never comes is waited for for seconds, so once will do.
      const unanswered = clock.stamps === false ? ['swallow'] : ['swallow', 'lose'];
      for (const fault of ['damage', 'behead', ...unanswered]) {
        relay.faults.push(fault);
        expect([fault, await imagesOf(3)]).toEqual([fault, ['none', ...own(2)]]);
      }
    });
  });

  test('frames of a free-running recipe that are still on their way serve no part of the next', async ({
    skip,
  }) => {
    const recipes = { a: recipe({}), b: recipe(SOFTWARE) };
    const { imagesOf, plc } = await startRelayedLine(skip, recipes, readout(400));
    await plc.changeRecipe(2);
    expect(await imagesOf(3)).toEqual(own(3));
  });
});

describe('free-running, a part is judged on a frame from after its trigger', () => {
  test.for([
    ...CLOCKS,
    ['a latch among its features', { latch: 'features', description: COUPLED }],
    ['a latch that is an hour ahead', { latch: 'registers', latchErrorMs: 3.6e6 }],
    ['a latch that is an hour behind', { latch: 'registers', latchErrorMs: -3.6e6 }],
    ['a delay that it does not tell of', readout(400)],
  ])('with 100 ms of readout and %s', async ([, camera], { skip }) => {
    const behaviour = { ...readout(100), ...camera };
    const { imagesOf } = await startRelayedLine(skip, { a: recipe({}) }, behaviour);
    expect(await imagesOf(6)).toEqual(own(6));
  });

  test.for([
    ['GigE Vision', { latch: 'registers' }],
    ['the naming convention', { latch: 'features', description: COUPLED }],
  ])(
    "by the latch of %s alone, though the exposure's end is stamped and the clock is reset",
    async ([, latch], { skip }) => {
      const recipes = { a: recipe({ ExposureTime: 30_000 }, { camera: { latency_ms: 0 } }) };
      const camera = { ...latch, exposureMs: 30, ...readout(100) };
      const { imagesOf, relay } = await startRelayedLine(skip, recipes, camera);
      expect(await imagesOf(6)).toEqual(own(6));
      relay.resetClock();
      expect(await imagesOf(6)).toEqual(own(6));
    },
  );

  test('though frames begin to queue up on their way', async ({ skip }) => {
    const { imagesOf, relay } = await startRelayedLine(skip, { a: recipe({}) });
    relay.delayMs = () => 600;
    expect(await imagesOf(3)).toEqual(own(3));
  });
});

test.for([
  ['genicam-camera', { address: RELAY_ADDRESS }],
  ['pilatus-aravis', { identifier: RELAY_ADDRESS }],
])(
  '%s takes an edit of latency_ms without a reconnect, and numbers its frames',
  async ([type, params], { skip }) => {
    const [camera, check] = recipe({});
    const { features } = camera.params;
    const listed = type === 'pilatus-aravis' ? Object.entries(features) : features;
    const recipes = { a: [{ type, params: { ...params, features: listed } }, check] };
    const { actors, edit, relay, device } = await startRelayedLine(skip, recipes);
    const seen = [];
    actors.subscribe(CameraFrames, ({ frameId, exposedAt }) => {
      seen.push({ frameId, ageMs: performance.now() - exposedAt });
    });
    await edit({ latency_ms: 2000 });
    await expect.poll(() => seen.at(-1)?.ageMs).toBeGreaterThanOrEqual(2000);
    // The fake's first frame is number 65401.
    expect(new Set(seen.map(({ frameId }) => frameId)).size).toBe(seen.length);
    expect(seen[0].frameId).toBeGreaterThan(65_400);
    expect(seen[0].frameId).toBeLessThanOrEqual(65_400 + relay.taken);
    expect(device().restarts).toBe(0);
  },
);

describe('on a light barrier', () => {
  async function startBarrier(skip, camera) {
    const line = await startRelayedLine(skip, { a: recipe(BARRIER) }, camera);
    const seen = [];
    line.actors.subscribe(CameraLosses, ({ failed, missed }) => {
      seen.push(...Array(missed).fill('missed'), ...Array(failed).fill('failed'));
    });
    const frames = [];
    line.actors.subscribe(CameraFrames, ({ exposedAt }) => {
      seen.push('whole');
      frames.push(exposedAt);
    });
    const pass = async (fault) => {
      const { relay } = line;
      const taken = relay.taken;
      if (fault) relay.faults.push(fault);
      relay.pulse();
      await expect.poll(() => relay.taken).toBe(taken + 1);
    };
    return { ...line, seen, frames, pass };
  }

  test('each frame that is lost is counted once and in its place, also across a restart of the stream', async ({
    skip,
  }) => {
    const { pass, seen, edit } = await startBarrier(skip, { latch: 'registers' });
    for (const fault of [null, 'lose', 'damage']) await pass(fault);
    // A damaged frame has its id, so the one before it is missed without waiting for a whole one.
    await expect.poll(() => seen).toEqual(['whole', 'missed', 'failed']);
    for (const fault of ['behead', null, 'lose', 'lose']) await pass(fault);
    await expect.poll(() => seen.slice(3)).toEqual(['failed', 'whole']);
    await edit({ features: { ...BARRIER, Width: 96, Height: 32 } });
    await pass('damage');
    await expect.poll(() => seen.slice(5)).toEqual(['missed', 'missed', 'failed']);
  });

  test('other traffic on the network while a stream opens is no lost part', async ({ skip }) => {
    const { pass, seen, edit, plc } = await startBarrier(skip, { latch: 'registers' });
    let isOver = false;
    const poll = async () => {
      while (!isOver) await plc.until('status', () => true);
    };
    const polling = poll();
    for (let Width = 72; Width < 200; Width += 8) {
      await edit({ features: { ...BARRIER, Width, Height: 32 } });
    }
    isOver = true;
    await polling;
    await pass();
    await expect.poll(() => seen).toContain('whole');
    expect(seen).toEqual(['whole']);
  });

  test('a leader that came long before the part does not date its image', async ({ skip }) => {
    const { pass, frames, relay } = await startBarrier(skip, {
      latch: 'registers',
      leadsEarly: true,
    });
    await pass();
    await expect.poll(() => frames.length).toBe(1);
    const ledAt = performance.now();
    await expect.poll(() => performance.now() - ledAt).toBeGreaterThan(1500);
    await pass();
    const exposedBy = performance.now();
    await expect.poll(() => [frames.length, relay.held]).toEqual([2, 0]);
    expect(frames[1]).toBeGreaterThan(ledAt);
    expect(frames[1]).toBeLessThan(exposedBy);
  });
});
