import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DeviceOffline } from './device.ts';
import { handle, message } from './message.ts';
import { device, never, newRuntime } from './runtime.fixture.ts';

const Run = message('run');
const obey = () => [handle(Run, (work) => work())];

test('a device that throws is cleaned up and restarted, and its neighbour runs on', async () => {
  const runtime = newRuntime();
  const states = [];
  runtime.onStatus(() => {
    const { state, reason } = runtime.statuses()[0];
    const text = [state, reason].filter(Boolean).join(': ');
    if (states.at(-1) !== text) states.push(text);
  });
  const cleanUps = [];
  const fragile = device('a', ({ onStop }) => {
    onStop(() => cleanUps.push('opened first'));
    onStop(() => cleanUps.push('opened last'));
    return obey();
  });
  await runtime.apply([fragile, device('b', obey)]);

  const crash = () => Promise.reject(new Error('Bang'));
  await expect(runtime.ask(Run, crash, { deviceId: 'a' })).rejects.toThrow('a failed on run: Bang');
  await expect.poll(() => states).toEqual(['starting', 'running', 'failed: Bang', 'running']);
  expect(cleanUps).toEqual(['opened last', 'opened first']);
  expect(runtime.statuses().map(({ restarts }) => restarts)).toEqual([1, 0]);
  await runtime.stopAll();
  expect(states.at(-1)).toBe('stopped');
});

test('the back-off doubles up to its limit, and starts over after a steady run', async () => {
  vi.useFakeTimers({ now: 0 });
  const runtime = newRuntime({ firstBackOffMs: 100, longestBackOffMs: 400, steadyAfterMs: 1000 });
  onTestFinished(() => void vi.useRealTimers());
  const starts = [];
  const flaky = device('a', ({ fail }) => {
    starts.push(Date.now());
    if (starts.length < 5) throw new DeviceOffline('No cable');
    setTimeout(fail, 2000, new Error('Pulled'));
    return [];
  });
  expect(await runtime.apply([flaky])).toEqual([]);
  await vi.advanceTimersByTimeAsync(3500);
  expect(starts).toEqual([0, 100, 300, 700, 1100, 3200]);
});

test('a device is not running until it says that it is ready', async () => {
  const runtime = newRuntime();
  const holds = [];
  await runtime.apply([device('a', ({ holdReady }) => holds.push(holdReady()) && [])]);
  expect(runtime.statuses()[0].state).toBe('starting');
  holds[0]();
  expect(runtime.statuses()[0].state).toBe('running');
});

test('a device that will not stop is abandoned, and its other clean-ups still run', async () => {
  const runtime = newRuntime();
  const released = vi.fn();
  const stubborn = device('a', ({ onStop }) => {
    onStop(released);
    onStop(never);
    return [];
  });
  await runtime.apply([stubborn]);
  await runtime.apply([device('b', obey)]);
  expect(released).toHaveBeenCalledOnce();
  expect(runtime.statuses()).toMatchObject([{ id: 'b', state: 'running' }]);
});

test('what an abandoned start opens later is closed at once', async () => {
  const runtime = newRuntime({ startDeadlineMs: 5, firstBackOffMs: 60_000 });
  const opening = Promise.withResolvers();
  const close = vi.fn();
  const slow = device('a', async ({ onStop }) => {
    await opening.promise;
    onStop(close);
    return [];
  });
  expect(await runtime.apply([slow])).toEqual([]);
  expect(runtime.statuses()[0].reason).toContain('did not start within');
  await runtime.apply([]);
  opening.resolve();
  await expect.poll(() => close.mock.calls.length).toBe(1);
});

test('a handler that hangs past its deadline gets the device restarted', async () => {
  const runtime = newRuntime();
  await runtime.apply([device('a', obey)]);
  await expect(runtime.ask(Run, never, { timeoutMs: 1 })).rejects.toMatchObject({
    code: 'timeout',
  });
  await expect.poll(() => runtime.statuses()).toMatchObject([{ state: 'running', restarts: 1 }]);
  expect(await runtime.ask(Run, () => 'back')).toBe('back');
});

test('new params go to a device that takes them, and restart one that does not', async () => {
  const runtime = newRuntime();
  const events = [];
  const start = ({ id, params, onParams }) => {
    events.push(`${id} starts with ${params.n}`);
    if (id === 'live') onParams(({ n }) => void events.push(`live takes ${n}`));
    return [];
  };
  const specs = [device('live', start, { n: 1 }), device('plain', start, { n: 1 })];
  await runtime.apply(specs);
  await runtime.apply(specs);
  await runtime.apply(specs.map((spec) => ({ ...spec, params: { n: 2 } })));
  expect(events.slice(2).sort()).toEqual(['live takes 2', 'plain starts with 2']);
});

test.each([
  ['timer', 'setTimeout(() => { throw new Error("Stray"); })'],
  ['forgotten promise', 'Promise.reject(new Error("Stray"))'],
])("a throw in a device's %s fails that device and not the process", async (_, stray) => {
  const script = `
    import { ActorRuntime } from './runtime.ts';
    import { catchStrayErrors } from './stray-errors.ts';
    import { Container } from '../services/container.ts';
    catchStrayErrors(() => {});
    const log = { child: () => log, error() {} };
    const runtime = new ActorRuntime(new Container(new Map()), log);
    runtime.onStatus(() => {
      if (runtime.statuses()[0].state !== 'failed') return;
      console.log(runtime.statuses().map(({ reason }) => String(reason)).join());
      process.exit();
    });
    await runtime.apply([
      { id: 'a', type: { start() { ${stray}; return []; } } },
      { id: 'b', type: { start: () => [] } },
    ]);`;
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', script], {
    cwd: import.meta.dirname,
  });
  expect(stdout).toBe('Stray,null\n');
});
