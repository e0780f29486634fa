import { threadId } from 'node:worker_threads';
import { StationError } from '../../../shared/errors.ts';
import { serveJobs } from './serve.ts';

const emit = serveJobs({
  echo: (input) => input,
  whoAmI: () => `${process.pid}/${threadId}`,
  refuse() {
    throw new StationError('too_large', 'Far too large.');
  },
  crash: () => process.exit(3),
  async hang() {
    await emit({ hanging: process.pid });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
  async count(to) {
    for (let n = 1; n <= to; n++) await emit({ n, bytes: Uint8Array.of(n) });
  },
});
