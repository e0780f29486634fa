import type { ErrorBody } from './errors.ts';

/** The calls channel speaks JSON-RPC 2.0. These methods stand beside the calls of the contract. */
export const rpcMethods = {
  /** `{ id, method, params }`: send this GET call's result now and whenever it changes. */
  watch: '$/watch',
  /** `{ id }` */
  unwatch: '$/unwatch',
  /** From the station, as a notification: a `WatchUpdate`. */
  update: '$/update',
  ping: '$/ping',
} as const;

export type WatchUpdate = { id: number; result: unknown } | { id: number; error: ErrorBody };

/** The JSON-RPC error code of every `StationError`, whose body is the error's `data`. */
export const STATION_ERROR = -32_000;
