import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defer, handle, message, topic } from './message.ts';
import { device, newRuntime } from './runtime.fixture.ts';

const Who = message('who');
const Run = message('run');
const answering = (id) => device(id, () => [handle(Who, () => id)]);
/** A device whose one handler runs the function that it is sent. */
const obedient = (id = 'a') => device(id, () => [handle(Run, (work, context) => work(context))]);

async function running(devices, rules = { graceMs: 10_000 }) {
  const runtime = newRuntime(rules);
  await runtime.apply(devices);
  return runtime;
}

describe('addressing', () => {
  test('no id is needed when exactly one device handles the message', async () => {
    const runtime = await running([answering('a'), obedient('b')]);
    expect(await runtime.ask(Who, null)).toBe('a');
  });

  test('several, none and a wrong id are an unknown device; no handler is an unknown message', async () => {
    const runtime = await running([answering('a'), answering('b')]);
    expect(await runtime.ask(Who, null, { deviceId: 'b' })).toBe('b');
    const unknown = { code: 'unknown_device' };
    await expect(runtime.ask(Who, null)).rejects.toMatchObject(unknown);
    await expect(runtime.ask(Run, null)).rejects.toMatchObject(unknown);
    await expect(runtime.ask(Who, null, { deviceId: 'c' })).rejects.toMatchObject(unknown);
    await expect(runtime.ask(Run, null, { deviceId: 'a' })).rejects.toMatchObject({
      code: 'unknown_message',
    });
  });

  test('ask-all gives each reply or error, in the order of the devices', async () => {
    const refusing = device('b', () => [handle(Who, () => Promise.reject(Who.error('No.')))]);
    const runtime = await running([answering('c'), refusing, obedient('x'), answering('a')]);
    expect(await runtime.askAll(Who, null)).toMatchObject([
      { deviceId: 'c', ok: true, reply: 'c' },
      { deviceId: 'b', ok: false, error: { code: 'device_error' } },
      { deviceId: 'a', ok: true, reply: 'a' },
    ]);
  });
});

describe('the mailbox', () => {
  test('handlers run one at a time and in order, whichever are cancelled', async () => {
    const runtime = await running([obedient()]);
    const letter = fc.record({ turns: fc.nat(2), cancel: fc.boolean(), tell: fc.boolean() });
    await fc.assert(
      fc.asyncProperty(fc.array(letter, { maxLength: 20 }), async (letters) => {
        const events = [];
        for (const [index, { turns, cancel, tell }] of letters.entries()) {
          const caller = new AbortController();
          const work = async () => {
            events.push(index);
            for (let turn = 0; turn < turns; turn++) await nextTurn();
            events.push(index);
          };
          if (tell) runtime.tell(Run, work, { signal: caller.signal });
          else runtime.ask(Run, work, { signal: caller.signal }).catch(() => undefined);
          if (cancel) caller.abort();
        }
        await runtime.ask(Run, () => null);
        expect(events).toEqual(letters.flatMap(({ cancel }, i) => (cancel ? [] : [i, i])));
      }),
    );
  });

  test('a full mailbox answers busy and counts it', async () => {
    const runtime = await running([obedient()], { capacity: 2 });
    const accepted = [runtime.ask(Run, () => 1), runtime.ask(Run, () => 2)];
    expect(() => runtime.tell(Run, () => 3)).toThrow('a is busy');
    await expect(runtime.ask(Run, () => 4)).rejects.toMatchObject({ code: 'busy' });
    expect(await Promise.all(accepted)).toEqual([1, 2]);
    expect(runtime.turnedAway).toBe(2);
  });

  test('a deadline gives a timeout and signals the handler', async () => {
    const runtime = await running([obedient()]);
    const asked = runtime.ask(Run, ({ signal }) => once(signal, 'abort'), { timeoutMs: 5 });
    await expect(asked).rejects.toMatchObject({ code: 'timeout' });
    expect(await runtime.ask(Run, () => 'free again')).toBe('free again');
  });

  test('cancelling reaches a running handler, and its abort is no crash', async () => {
    const runtime = await running([obedient()]);
    const caller = new AbortController();
    const work = ({ signal }) => {
      caller.abort();
      return nextTurn(null, { signal });
    };
    await expect(runtime.ask(Run, work, { signal: caller.signal })).rejects.toMatchObject({
      code: 'aborted',
    });
    expect(await runtime.ask(Run, () => 'alive')).toBe('alive');
    expect(runtime.statuses()).toMatchObject([{ state: 'running', restarts: 0 }]);
  });

  test('a deferred reply lets the mailbox move on, and a stop aborts it', async () => {
    const runtime = await running([obedient()]);
    const later = Promise.withResolvers();
    const deferred = runtime.ask(Run, () => defer(later.promise));
    const forgotten = runtime.ask(Run, () => defer(new Promise(() => undefined))).catch((e) => e);
    expect(await runtime.ask(Run, () => 'next')).toBe('next');
    later.resolve('at last');
    expect(await deferred).toBe('at last');
    await runtime.apply([]);
    expect(await forgotten).toMatchObject({ code: 'aborted' });
  });

  test("a handler's own error carries its detail and the device runs on", async () => {
    const runtime = await running([obedient()]);
    const refuse = () => Promise.reject(Run.error('Too bright.', { limit: 80 }));
    const error = await runtime.ask(Run, refuse).catch((caught) => caught);
    expect([Run.isError(error), Who.isError(error)]).toEqual([true, false]);
    expect(error).toMatchObject({ code: 'device_error', detail: { limit: 80 } });
    expect(runtime.statuses()).toMatchObject([{ state: 'running' }]);
  });
});

test('a subscription outlasts restarts, ignores ended runs and is not hurt by another', async () => {
  const Count = topic('count');
  const runs = [];
  const runtime = await running([device('a', (context) => runs.push(context) && [])]);
  const heard = [];
  runtime.subscribe(Count, () => JSON.parse('broken'));
  runtime.subscribe(Count, (value) => heard.push(`b: ${value}`), { deviceId: 'b' });
  const unsubscribe = runtime.subscribe(Count, (value, id) => heard.push(`${id}: ${value}`));

  runs[0].publish(Count, 1);
  await runtime.restart('a');
  runs[0].publish(Count, 2);
  runs[1].publish(Count, 3);
  unsubscribe();
  runs[1].publish(Count, 4);
  expect(heard).toEqual(['a: 1', 'a: 3']);
});
