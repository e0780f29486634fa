import { Runners } from '../inspection/judge.ts';
import { WHOLE_IMAGE } from '../inspection/sites.ts';
import { PartRecorder } from '../results/recorder.ts';
import { cameraType, defineExtension, Frames, StationError, z } from '../sdk.ts';

/** Seeded, and uniform from 0 to 1. */
export function randomFrom(seed) {
  let state = seed >>> 0 || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export const TIMEOUT_MS = 200;
const STREAM_LATENCY_MS = 40;
const SHAPE = { width: 4, height: 1, format: 'Mono8' };

/**
 * A cell of unreliable cameras, slow tools and a slow disk, all on timers. Each image holds the number
 * of the part that was in front of the camera at its exposure, and the tools measure that number.
 *
 * - `clocked` is triggered, dates its frames, can be flushed, and sometimes exposes unasked.
 * - `plain` is triggered, and does none of that. Its frames may overtake each other.
 * - `streaming` runs free, and knows only how late a frame can be.
 */
export function modelCell(random) {
  const cell = { inFront: 0, hosts: new Set(), stored: [], faults: {} };
  const happens = (fault, chance) => {
    const does = random() < chance;
    if (does) cell.faults[fault] = (cell.faults[fault] ?? 0) + 1;
    return does;
  };
  const after = (mostMs) => new Promise((resolve) => setTimeout(resolve, random() * mostMs));

  async function connect({ kind }, host) {
    const frames = await host.services.get(Frames);
    await after(300);
    cell.hosts.add(host);
    let [flushes, lastArrival, timer] = [0, 0, undefined];

    const expose = (latencyMs) => {
      const [part, exposedAt, flushesThen] = [cell.inFront, performance.now(), flushes];
      const inOrder = kind === 'plain' ? 0 : lastArrival + 1;
      lastArrival = Math.ceil(Math.max(exposedAt + latencyMs, inOrder));
      setTimeout(() => {
        if (flushes !== flushesThen) return;
        if (happens('damaged frame', 0.005)) return host.count({ failed: 1 });
        if (happens('vanished frame', 0.005)) return;
        const earliest = { clocked: exposedAt, streaming: performance.now() - STREAM_LATENCY_MS };
        const frame = frames.take(SHAPE, { exposedAt: earliest[kind] });
        new Uint32Array(frame.image.data.buffer, 0, 1)[0] = part;
        host.deliver(frame);
      }, lastArrival - exposedAt);
    };
    const latency = () => {
      if (happens('frame later than any wait', 0.001)) return 3000 + random() * 6000;
      if (happens('frame about as late as its timeout', 0.01))
        return TIMEOUT_MS * (0.9 + random() * 0.2);
      return happens('late frame', 0.01) ? TIMEOUT_MS + random() * 500 : 1 + random() * 60;
    };
    const stream = () => {
      expose(1 + random() * (STREAM_LATENCY_MS - 3));
      timer = setTimeout(stream, 30);
    };
    const isTriggered = kind !== 'streaming';
    const flush = async () => {
      await after(30);
      flushes++;
      lastArrival = 0;
    };
    return {
      read: () => ({
        features: [],
        commands: isTriggered ? [{ name: 'trigger', title: 'Trigger' }] : [],
        waiting: isTriggered ? 'trigger' : null,
        frameIntervalMs: null,
      }),
      command() {
        if (!happens('ignored trigger', 0.005)) expose(latency());
        if (kind === 'clocked' && happens('unasked exposure', 0.02))
          void after(80).then(() => expose(1 + random() * 60));
        if (happens('lost acknowledgement', 0.003)) throw new StationError('timeout', 'No answer.');
        return happens('command that hangs', 0.0005) ? new Promise(() => {}) : undefined;
      },
      ...(kind === 'clocked' && { flush }),
      startStream: () => void (isTriggered || stream()),
      close() {
        clearTimeout(timer);
        cell.hosts.delete(host);
      },
    };
  }

  const tools = {
    warmUp: async () => undefined,
    async run({ steps: [step] }, image) {
      await after(happens('slow tool', 0.02) ? 400 : 30);
      const [mean] = new Uint32Array(image.data.buffer, 0, 1);
      return [{ step, site: WHOLE_IMAGE, output: { measurements: { mean } }, ms: 0 }];
    },
  };
  let lastId = 0;
  const recorder = {
    begin: () => ({
      async finish(findings) {
        const ids = findings.map(() => ++lastId);
        if (happens('slow disk', 0.05)) await after(100);
        cell.stored.push(findings[0].result.partId);
        return { ids, batch: null };
      },
    }),
  };

  cell.happens = happens;
  cell.extension = defineExtension('model', (station) => {
    station.replace(Runners, { create: () => ({ line: tools }) });
    station.service(PartRecorder, { create: () => recorder });
    station.device(
      cameraType({
        type: 'model',
        params: z.object({ kind: z.string() }),
        identify: ({ kind }) => ({ name: kind, exclusive: true }),
        connect,
      }),
    );
  });
  return cell;
}
