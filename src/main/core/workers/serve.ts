import { Socket } from 'node:net';
import { type MessagePort, parentPort, Worker } from 'node:worker_threads';
import { StationError } from '../../../shared/errors.ts';
import { HELPER_PIPE, type Jobs, type Report, type Request } from './protocol.ts';
import { encodeMessage, messageReader } from './wire.ts';

/** Resolves once the report has left, so that a sender can pace itself. */
type Send = (report: Report, transfer?: ArrayBuffer[]) => Promise<void>;

const handedOver = new WeakSet<object>();

/** Marks bytes that a job returns and never touches again, so that a thread need not copy them. */
export function handOver(bytes: Uint8Array<ArrayBuffer>): Uint8Array {
  handedOver.add(bytes);
  return bytes;
}

/**
 * Call this once in the entry file of a thread or helper process. Jobs come one at a time.
 * Returns the way to push events to the station.
 */
export function serveJobs<Event = never>(jobs: Jobs): (event: Event) => Promise<void> {
  const onRequest = async ({ job, input }: Request): Promise<void> => {
    try {
      const run = jobs[job];
      if (!run) throw new Error(`There is no job named ${job}.`);
      const output = await run(input as never);
      const moves = output instanceof Uint8Array && handedOver.has(output);
      await send({ kind: 'done', output }, moves ? [output.buffer as ArrayBuffer] : []);
    } catch (error) {
      await send({ kind: 'failed', error: StationError.from(error).toBody() });
    }
  };
  const send = parentPort ? joinAsThread(parentPort, onRequest) : joinAsHelper(onRequest);
  void send({ kind: 'ready' });
  return (event) => send({ kind: 'event', event });
}

function joinAsThread(port: MessagePort, onRequest: (request: Request) => void): Send {
  port.on('message', onRequest);
  return async (report, transfer) => port.postMessage(report, transfer);
}

/** In a thread, because a helper that hangs in native code never sees its pipe close. */
const ORPHAN_WATCH = `
  const { workerData: parent } = require('node:worker_threads');
  setInterval(() => process.ppid !== parent && process.kill(process.pid, 'SIGKILL'), 500);
`;

/** V8 lets 64 MB of dead images lie before it collects, which for a helper's small heap is quick. */
const COLLECT_AFTER_BYTES = 8e6;

function joinAsHelper(onRequest: (request: Request) => void): Send {
  const pipe = new Socket({ fd: HELPER_PIPE, readable: true, writable: true });
  pipe.on(
    'data',
    messageReader((request) => onRequest(request as Request)),
  );
  let received = 0;
  pipe.on('data', (chunk: Buffer) => {
    received += chunk.length;
  });
  const collect = (): void => {
    if (received < COLLECT_AFTER_BYTES) return;
    received = 0;
    globalThis.gc?.();
  };
  pipe.on('error', () => process.exit());
  pipe.on('end', () => process.exit());
  // Ctrl+C reaches the whole process group, but the station stops its helpers in its own order.
  process.on('SIGINT', () => undefined);
  new Worker(ORPHAN_WATCH, { eval: true, workerData: process.ppid }).unref();

  return (report) =>
    new Promise((resolve) => {
      for (const chunk of encodeMessage(report)) pipe.write(chunk);
      pipe.write('', () => resolve());
      if (report.kind === 'done') setImmediate(collect);
    });
}
