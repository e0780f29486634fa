import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { FramePool } from '../frame.ts';
import { DAMAGED } from './mishaps.ts';
import { Shutter } from './shutter.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const PACES = {
  software: { commands: [{ name: 'trigger' }], waiting: 'trigger' },
  hardware: { commands: [], waiting: 'trigger', frameIntervalMs: null },
  free: { commands: [], waiting: null, frameIntervalMs: 10 },
};

function bench(pace, { flushes = true, afterFiring = () => undefined } = {}) {
  const log = [];
  const fire = async (firing) => {
    firing();
    log.push('fire');
    await afterFiring();
  };
  const shutter = new Shutter({
    state: async () => ({ features: [], ...PACES[pace] }),
    fireBy: () => fire,
    requestFrame: () => log.push('request'),
    async flush() {
      if (flushes) log.push('flush');
      return flushes;
    },
    giveUp: ({ message }) => log.push(message),
  });
  const pool = new FramePool();
  return {
    shutter,
    log,
    tap: () => shutter.tap(fire),
    /** Resolves with the label of the part's image, or the reason why it has none. */
    take: (ms = 100) => shutter.take(ms).then(({ frame, reason }) => frame?.label ?? reason.text),
    deliver(label, exposedAt) {
      const frame = pool.take({ width: 1, height: 1, format: 'Mono8' }, { label, exposedAt });
      return { isClaimed: shutter.offer({ frame }), trigger: frame.trigger };
    },
  };
}
const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

test("a tap's frame is its own, and the part is fired only once that has come", async () => {
  const { tap, take, deliver, log } = bench('software');
  await tap();
  const part = take();
  await pass(50);
  expect(log).toEqual(['fire']);
  expect(deliver('tap')).toEqual({ isClaimed: false, trigger: 1 });
  await pass(1);
  expect(deliver('part')).toEqual({ isClaimed: true, trigger: 2 });
  expect([await part, log]).toEqual(['part', ['fire', 'fire']]);
});

test('an image that comes after its part has timed out is used up, and serves no other', async () => {
  const { shutter, take, deliver, log } = bench('software', { flushes: false });
  const first = take();
  await pass(1000);
  expect([await first, shutter.isBusy]).toEqual(['No image came within 100 ms', true]);
  const second = take();
  await pass(10);
  expect(deliver('late')).toEqual({ isClaimed: true, trigger: 1 });
  await pass(1);
  deliver('second');
  expect([await second, log]).toEqual(['second', ['fire', 'fire']]);
});

test('after an unanswered trigger or a loss the camera is flushed, and the next part has its image', async () => {
  const { shutter, take, deliver, log } = bench('software');
  void take();
  await pass(101);
  const damaged = take();
  await pass(1);
  shutter.offer({ cause: 'lost-frame', reason: DAMAGED });
  const third = take();
  await pass(1);
  deliver('third');
  expect([await damaged, await third]).toEqual([DAMAGED.text, 'third']);
  expect(log).toEqual(['fire', 'flush', 'fire', 'flush', 'fire']);
});

test('a camera that cannot be flushed is connected anew when a trigger stays unanswered', async () => {
  const { take, log } = bench('software', { flushes: false });
  void take();
  await pass(10_000);
  expect(log).toEqual(['fire', 'The camera did not answer a trigger.']);
});

test('a frame from before the trigger does not answer it, and the camera is flushed before the next', async () => {
  const { take, deliver, log } = bench('software');
  await pass(10);
  const part = take();
  await pass(1);
  expect(deliver('stray', performance.now() - 5)).toEqual({ isClaimed: false, trigger: null });
  deliver('own');
  expect(await part).toBe('own');
  void take();
  await pass(1);
  expect(log).toEqual(['fire', 'flush', 'fire']);
});

test('a free-running camera is asked for a frame, and each part gets one exposed after its trigger', async () => {
  const { take, deliver, log } = bench('free');
  await pass(10);
  const parts = [take(), take()];
  await pass(1);
  for (const [label, age] of [
    ['old', 5],
    ['first', 0],
    ['second', 0],
  ])
    deliver(label, performance.now() - age);
  expect([await Promise.all(parts), log]).toEqual([
    ['first', 'second'],
    ['request', 'request'],
  ]);
});

test("with a light barrier, an image that may be older than the trigger rejects the part, which does not wait for the next part's", async () => {
  const { take, deliver } = bench('hardware');
  await pass(10);
  const part = take();
  await pass(1);
  deliver('perhaps its own', performance.now() - 5);
  deliver('the next part');
  expect(await part).toBe('The image may be from before the trigger');
});

test.for([
  ['free', 'the next'],
  ['hardware', DAMAGED.text],
])('after a lost frame of a %s camera, the part gets: %s', async ([pace, wanted]) => {
  const { shutter, take, deliver } = bench(pace);
  const part = take();
  await pass(1);
  shutter.offer({ cause: 'lost-frame', reason: DAMAGED });
  deliver('the next');
  expect(await part).toBe(wanted);
});

test('a command that fails may have fired all the same, and its frame serves no later part', async () => {
  const failures = [new Error('No acknowledgement.')];
  const afterFiring = () => failures.length > 0 && Promise.reject(failures.pop());
  const { take, deliver } = bench('software', { flushes: false, afterFiring });
  expect(await take()).toBe('No acknowledgement.');
  const second = take();
  for (const label of ['first', 'second']) {
    await pass(10);
    deliver(label);
  }
  expect(await second).toBe('second');
});

test('a camera whose command never returns is connected anew', async () => {
  const { take, log } = bench('software', { afterFiring: () => new Promise(() => {}) });
  void take();
  await pass(60_000);
  expect(log).toEqual(['fire', 'The camera did not answer a trigger.']);
});

test.for([
  ['its frame comes before the settings are in force', ({ deliver }) => deliver('its own')],
  ['the camera is being set up at its trigger', ({ shutter }) => shutter.interrupt()],
  ['the camera is set up while it waits', ({ shutter }) => pass(1).then(() => shutter.interrupt())],
])("with a light barrier, a part never gets the next part's image when %s", async ([, happen]) => {
  const cell = bench('hardware');
  const part = cell.take();
  await happen(cell);
  await pass(1);
  cell.deliver('the next part');
  expect(await part).toBe('The camera was being set up, and may have missed the part');
});
