import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { Shutters } from '../../../imaging/camera/shutters.ts';
import { halfOf, texture } from '../../../imaging/codecs/files.fixture.ts';
import { BAD, GOOD, startPlcCell } from '../plc-cell.fixture.ts';
import { exposed, jpeg, serve, stream } from './server.fixture.ts';

const images = { [GOOD]: await jpeg(8, GOOD), [BAD]: await jpeg(8, BAD) };
const inTurn = (count) => Array.from({ length: count }, (_, at) => (at % 2 ? BAD : GOOD));
const verdictsFor = (parts) => parts.map((grey) => grey === GOOD);

/** `answer` gets the belt, whose `expose` gives an image of the part that is there at that moment. */
async function startBelt(answer, { type = 'url-camera', params, inspection } = {}) {
  const belt = { grey: BAD, expose: () => exposed(images[belt.grey]) };
  const host = await serve((request, response) => answer(response, belt, request));
  const cell = await startPlcCell(
    { type, params: { url: `http://${host}/`, ...params } },
    // A busy machine is no reason for a reject here.
    { timeout_ms: 20_000, ...inspection },
  );
  let partId = 0;
  const inspect = async (...parts) => {
    const verdicts = [];
    for (const grey of parts) {
      belt.grey = grey;
      verdicts.push((await cell.plc.inspect(++partId)).pass);
    }
    return verdicts;
  };
  const alarms = async () =>
    (await cell.client.call('alarms.list', {})).filter(({ kind }) => /camera|device/.test(kind));
  return { ...cell, belt, inspect, alarms };
}

test.for(['url-camera', 'my_camera'])(
  'a %s that answers 150 ms after it has exposed shows each part itself',
  async (type) => {
    const { inspect } = await startBelt(
      (response, belt) => setTimeout((bytes) => response.end(bytes), 150, belt.expose()),
      { type },
    );
    const parts = inTurn(20);
    expect(await inspect(...parts)).toEqual(verdictsFor(parts));
  },
);

test('a part waits neither for the interval nor for a request that is under way', async () => {
  let requests = 0;
  const { inspect, edit, reaches, device } = await startBelt(
    (response, belt) => ++requests !== 2 && response.end(belt.expose()),
    { params: { timeout_ms: 120_000 } },
  );
  await expect.poll(() => requests).toBe(2);
  expect(await inspect(GOOD, BAD)).toEqual([true, false]);
  await edit({ interval_ms: 60_000 });
  await reaches({ state: 'running' });
  expect(await inspect(GOOD, BAD, GOOD)).toEqual([true, false, true]);
  expect(device().restarts).toBe(0);
});

test('an image that comes after its part has timed out serves no later part', async () => {
  let isSlow = false;
  const held = [];
  const { inspect, results } = await startBelt(
    (response, belt) => {
      const bytes = belt.expose();
      const answer = () => response.end(bytes);
      if (isSlow) return held.push(answer);
      // They come while the next part waits, and before that part's own image.
      for (const late of held.splice(0)) late();
      setTimeout(answer, 150);
    },
    { inspection: { timeout_ms: 3000 } },
  );
  for (let round = 0; round < 3; round++) {
    expect(await inspect(BAD, GOOD)).toEqual([false, true]);
    isSlow = true;
    expect(await inspect(GOOD)).toEqual([false]);
    isSlow = false;
    expect(await inspect(BAD)).toEqual([false]);
    expect(results.slice(-2).map(({ cause }) => cause)).toEqual(['timeout', 'limit']);
  }
}, 60_000);

test('a cache is told not to answer, and an answer that it admits to serves no part', async () => {
  let cached = null;
  const asked = [];
  const { inspect, device, belt } = await startBelt(
    (response, belt, { headers }) => {
      asked.push(headers['cache-control']);
      if (cached) response.writeHead(200, { age: 30 }).end(cached);
      else response.end(belt.expose());
    },
    { inspection: { timeout_ms: 1000 } },
  );
  expect(await inspect(GOOD)).toEqual([true]);
  cached = belt.expose();
  expect(await inspect(BAD)).toEqual([false]);
  expect(device().warnings).toEqual([expect.stringContaining('A cache')]);
  expect(new Set(asked)).toEqual(new Set(['no-cache, no-store']));
});

test('a stream that is three frames behind shows each part itself', async () => {
  const { inspect } = await startBelt((response, belt) => {
    const encoder = [belt.expose(), belt.expose(), belt.expose()];
    stream(response, () => {
      encoder.push(belt.expose());
      return encoder.shift();
    });
  });
  const parts = inTurn(10);
  expect(await inspect(...parts)).toEqual(verdictsFor(parts));
}, 60_000);

test('a stream that freezes passes no part, and is lost until it moves again', async () => {
  let frozen = null;
  let connections = 0;
  const { inspect, belt, device, alarms, frames, plc } = await startBelt((response, belt) => {
    connections++;
    stream(response, () => frozen ?? belt.expose());
  });
  expect(await inspect(BAD, GOOD)).toEqual([false, true]);
  frozen = belt.expose();
  expect(await inspect(BAD)).toEqual([false]);
  const shown = frames.length;
  await expect
    .poll(device, { timeout: 20_000 })
    .toMatchObject({ reason: expect.stringContaining('repeats the same image') });

  await expect.poll(() => alarms()).toHaveLength(1);
  const meanwhile = new Set();
  const look = async () => {
    const { triggerReady } = await plc.until('status', () => true);
    meanwhile.add(`alarm ${(await alarms()).map(({ active }) => active)}, ready ${triggerReady}`);
    return connections;
  };
  await expect.poll(look, { timeout: 20_000 }).toBe(3);
  expect([...meanwhile]).toEqual(['alarm true, ready false']);
  expect(frames).toHaveLength(shown);

  frozen = null;
  expect(await inspect(GOOD, BAD)).toEqual([true, false]);
}, 90_000);

test('a camera that sends each image twice is not lost', async () => {
  const { inspect, device } = await startBelt(
    (response, belt) => {
      let again = null;
      stream(response, () => {
        const bytes = again ?? belt.expose();
        again = again ? null : bytes;
        return bytes;
      });
    },
    { params: { timeout_ms: 2000 } },
  );
  const parts = inTurn(6);
  expect(await inspect(...parts)).toEqual(verdictsFor(parts));
  expect(device()).toMatchObject({ state: 'running', restarts: 0 });
});

/** In a thread of its own, so that it goes on sending while the station's is blocked. */
const BUSY_CAMERA = `
  const { parentPort, workerData: { grey, images } } = require('node:worker_threads');
  const server = require('node:http').createServer((_, response) => {
    response.writeHead(200, { 'content-type': 'multipart/x-mixed-replace; boundary=x' });
    const timer = setInterval(() => response.write(images[Atomics.load(grey, 0)] ?? ''), 40);
    response.on('close', () => clearInterval(timer));
  });
  server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
`;

test('images that waited in the socket while the station was busy are known to be old', async () => {
  const grey = new Int32Array(new SharedArrayBuffer(4)).fill(GOOD);
  const camera = new Worker(BUSY_CAMERA, { eval: true, workerData: { grey, images } });
  onTestFinished(() => camera.terminate());
  const [port] = await once(camera, 'message');
  const params = { url: `http://127.0.0.1:${port}/`, latency_ms: 100, detect_freeze: false };
  const { plc, device, services } = await startPlcCell({ type: 'url-camera', params });
  expect((await plc.inspect(1)).pass).toBe(true);

  const shutters = await services.get(Shutters);
  const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  block(200);
  // The camera says no more until the station reads again, so the newest image is the good part's.
  Atomics.store(grey, 0, 0);
  const shot = shutters.take(device().id, 10_000);
  block(300);
  setTimeout(() => Atomics.store(grey, 0, BAD), 100);
  const { frame } = await shot;
  expect(frame.image.data[0]).toBe(BAD);
  frame.release();
});

test('a part whose snapshot lost data is rejected, and does not get the next one', async () => {
  const whole = await texture().jpeg().toBuffer();
  let answers = [];
  const { plc, results } = await startBelt((response) => response.end(answers.shift() ?? whole), {
    params: { interval_ms: 60_000 },
  });
  expect((await plc.inspect(1)).pass).toBe(true);
  answers = [halfOf(whole)];
  await plc.inspect(2);
  expect(results[1]).toMatchObject({ pass: false, cause: 'lost-frame' });
});
