import fc from 'fast-check';
import { expect, test } from 'vitest';
import { delaysOf } from './helper/delays.ts';
import { paceOf } from './pace.ts';
import { Timeline } from './timeline.ts';

const EXPOSURE_MS = 10;
const features = (values) => Object.entries(values).map(([name, value]) => ({ name, value }));
const SOFTWARE = { TriggerMode: 'On', TriggerSource: 'Software' };

/** A camera's clock, with the time that a test moves on by hand. */
function bench(values, { zero = 5e6, drift = 0, latches = false, latchErrorMs = 0 } = {}) {
  const timeline = new Timeline(0);
  const delays = { sensorMs: undefined, transferMs: 0 };
  timeline.expect(paceOf(features({ ExposureTime: EXPOSURE_MS * 1000, ...values }), delays), 0);
  let frameId = 0;
  const camera = {
    timeline,
    zero,
    now: 1000,
    clockAt: (time) => camera.zero + time * (1 + drift),
    /** Moves on, with a reading of the clock in the last half second if it can be latched. */
    passTo(time) {
      for (const at of [time - 500, time - 3].filter((one) => latches && one > camera.now)) {
        timeline.latched({ cameraMs: camera.clockAt(at) + latchErrorMs, from: at - 1, to: at + 2 });
      }
      camera.now = Math.max(camera.now, time);
    },
    arrives(stampedAt, at) {
      camera.passTo(at);
      const stampMs = camera.clockAt(stampedAt);
      const arrival = { frameId: ++frameId, stampMs, leaderAt: at, silentUntil: 0, completeAt: at };
      return timeline.place(arrival, at)?.exposedAt;
    },
  };
  camera.passTo(2000);
  timeline.streamStarts(camera.now);
  return camera;
}

const clocks = fc.record({
  zero: fc.integer({ min: 1, max: 2e9 }),
  drift: fc.integer({ min: -100, max: 100 }).map((ppm) => ppm / 1e6),
  latches: fc.boolean(),
});

test('a free-running frame is never dated after its exposure began, nor much before', () => {
  const holdUps = fc.array(fc.nat(300), { minLength: 1, maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(clocks, fc.nat(1500), fc.boolean(), holdUps, (clock, readoutMs, stampsEnd, all) => {
      const camera = bench({}, clock);
      for (const [count, holdUpMs] of all.entries()) {
        const began = 2001 + count * 1000;
        const arrives = began + EXPOSURE_MS + readoutMs + holdUpMs;
        const exposedAt = camera.arrives(stampsEnd ? began + EXPOSURE_MS : began, arrives);
        expect(exposedAt).toBeLessThanOrEqual(began);
        expect(exposedAt).toBeGreaterThan(began - (clock.latches ? 20 : 500));
      }
    }),
  );
});

/** Triggers as the station does, and says for each part whose frame it got. */
function runParts(camera, parts) {
  const { timeline } = camera;
  let underWay = [];
  const nextBy = (time) => {
    const [frame] = underWay.sort((a, b) => a.arrives - b.arrives);
    if (!frame || frame.arrives > time) return undefined;
    underWay = underWay.slice(1);
    return { ...frame, exposedAt: camera.arrives(frame.stamped, frame.arrives) };
  };
  return parts.map(({ pauseMs = 1, takesMs = 50, before }, part) => {
    before?.();
    const firedAt = camera.now + pauseMs;
    while (nextBy(firedAt));
    camera.passTo(firedAt);
    timeline.fired(firedAt);
    if (takesMs !== null) underWay.push({ part, stamped: firedAt + 1, arrives: firedAt + takesMs });
    for (let frame = nextBy(firedAt + 1000); frame; frame = nextBy(firedAt + 1000)) {
      if (frame.exposedAt >= firedAt) return frame.part === part ? 'own' : 'other';
    }
    camera.passTo(firedAt + 1000);
    while (camera.now < timeline.flushMayEndAt(camera.now)) {
      if (!nextBy(camera.now + 10)) camera.passTo(camera.now + 10);
    }
    timeline.flushed(camera.now);
    return 'none';
  });
}

test('a software trigger gets its own frame if that comes in time, and never another', () => {
  const takesMs = fc.oneof(
    { weight: 3, arbitrary: fc.integer({ min: 2, max: 990 }) },
    fc.integer({ min: 1010, max: 7900 }),
    fc.constant(null),
  );
  const pauseMs = fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 4e6 }));
  const parts = fc.array(fc.record({ takesMs, pauseMs }), { maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(clocks, parts, (clock, all) => {
      const inTime = all.map((part) => (part.takesMs && part.takesMs < 1000 ? 'own' : 'none'));
      expect(runParts(bench(SOFTWARE, clock), all)).toEqual(inTime);
    }),
    { numRuns: 300 },
  );
});

test.for([
  ['a latch that is 5 s ahead', { latches: true, latchErrorMs: 5000 }, 0],
  ['a clock that is set back', {}, -1e6],
  ['a clock that is set forward', {}, 1e6],
  ['a latched clock that is set back', { latches: true }, -1e6],
])('%s costs a few parts at most', ([, clock, jumpMs]) => {
  const camera = bench(SOFTWARE, clock);
  const jump = { before: () => (camera.zero += jumpMs) };
  const images = runParts(camera, [{}, {}, jump, ...Array(20).fill({})]);
  expect(images).not.toContain('other');
  expect(images.filter((image) => image === 'none').length).toBeLessThanOrEqual(3);
});

test('a frame that was exposed before the trigger is dated so, and the trigger stays open', () => {
  const camera = bench(SOFTWARE, { latches: true });
  camera.timeline.fired(3000);
  expect(camera.arrives(2990, 3050)).toBeLessThan(3000);
  expect(camera.arrives(3001, 3060)).toBe(3000);
});

test('a frame of a long exposure is not dated by the short one that has been set since', () => {
  const camera = bench({ ExposureTime: 900_000 });
  camera.arrives(2900, 2950);
  const short = features({ ExposureTime: 1000 });
  camera.timeline.expect(paceOf(short, { sensorMs: undefined, transferMs: 0 }), 3700);
  expect(camera.arrives(3800, 3850)).toBeLessThanOrEqual(2900);
});

test('readout is reckoned from the sensor, the payload, the link and the pauses between packets', () => {
  const told = {
    SensorReadoutTime: 20_000,
    PayloadSize: 5e6,
    DeviceLinkThroughputLimit: 55e6,
    GevSCPD: 1250,
  };
  const link = { bytesPerSecond: 125e6, packetSize: 1100 };
  const delays = delaysOf({ valueOf: (name) => told[name] }, link, 125e6);
  // 5.5 MB at 55 MB/s, and 5000 pauses of 10 µs.
  expect(delays).toEqual({ sensorMs: 20, transferMs: expect.closeTo(100 + 50) });
});
