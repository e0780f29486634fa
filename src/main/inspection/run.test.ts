import { expect, test } from 'vitest';
import { z } from 'zod';
import { StationError } from '../../shared/errors.ts';
import { ToolRunner } from './run.ts';

const IMAGE = { width: 1, height: 1, format: 'Mono8', data: new Uint8Array(1) };
const step = {
  id: 'look',
  tool: { type: 'learner', entry: 'learner.js', teaches: 'many', params: z.object({}) },
  entry: { name: 'Look', enabled: true, limits: {} },
  taught: { key: 'a', bytes: new Uint8Array(1) },
};

test("a model is built outside a part's timeout, and again once its thread has been ended", async () => {
  // This thread misses any deadline while it has no model, and loses its model when it misses one.
  const thread = { hasModel: false, hangs: false };
  const run = async (_, __, { deadlineMs } = {}) => {
    const isLate = deadlineMs !== undefined && (thread.hangs || !thread.hasModel);
    thread.hasModel = !isLate;
    if (isLate) throw new StationError('timeout', 'It took too long.');
    return { measurements: {} };
  };
  const runner = new ToolRunner({ threads: () => ({ run }) });
  const mishap = async () =>
    (await runner.run({ steps: [step], timeoutMs: 100 }, IMAGE, { by: 'pixels' }))[0].mishap;

  expect(await mishap()).toBeUndefined();
  thread.hangs = true;
  expect(await mishap()).toBe('timeout');
  thread.hangs = false;
  expect(await mishap()).toBeUndefined();
});
