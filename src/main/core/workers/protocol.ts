import type { ErrorBody } from '../../../shared/errors.ts';

/**
 * What a worker can do: functions of one input. A thread takes all that `postMessage` does, shared
 * memory included. A helper process takes JSON and `Uint8Array`s.
 */
export type Jobs = Record<string, (input: never) => unknown>;

export type Request = { job: string; input: unknown };

export type Report =
  | { kind: 'ready' }
  | { kind: 'done'; output: unknown }
  | { kind: 'failed'; error: ErrorBody }
  | { kind: 'event'; event: unknown };

/** A helper's pipe to the station. Native libraries may print to stdout, so that will not do. */
export const HELPER_PIPE = 3;
