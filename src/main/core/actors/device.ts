import type { z } from 'zod';
import { StationError } from '../../../shared/errors.ts';
import type { Json } from '../../../shared/json.ts';
import type { Phrase } from '../../../shared/phrase.ts';
import type { Log } from '../log.ts';
import { type Services, token } from '../services/token.ts';
import type { Handler, HandlerContext, Topic } from './message.ts';

/** Hardware that cannot be reached now. It does not block a recipe: the device keeps trying. */
export class DeviceOffline extends StationError {
  constructor(message: string | Phrase, cause?: unknown) {
    super('device_offline', message, { cause });
  }
}

/** What a device gets for one run, from its start to its stop or failure. */
export interface DeviceContext<Params> {
  readonly id: string;
  readonly name: string;
  /** As they were at the start, with variables and defaults filled in. */
  readonly params: Params;
  /** A scope that ends with this run. */
  readonly services: Services;
  /** Aborts when this run is to end. */
  readonly signal: AbortSignal;
  readonly log: Log;
  /** Calls the topic's subscribers before it returns. */
  publish<Value>(topic: Topic<Value>, value: Value): void;
  /**
   * Takes edited params without a restart, in turn with the messages. Throw a `StationError` to
   * refuse them, and leave the old ones in force. Without this, an edit restarts the device.
   */
  onParams(apply: (params: Params, context: HandlerContext) => void | Promise<void>): void;
  /** Runs when this run ends, for any reason, even a failed start. The last added runs first. */
  onStop(cleanUp: () => void | Promise<void>): void;
  /** Runs the device's own work, such as a timer's, in turn with the messages. */
  enqueue(work: (context: HandlerContext) => void | Promise<void>): Promise<void>;
  /** Keeps the state at `starting`, or `failed` after a failure, until the function returned is called. */
  holdReady(): () => void;
  /** Ends this run as failed. The device is started again after a back-off. */
  fail(error: unknown): void;
  /** Replaces the warnings shown with the device. */
  warn(warnings: (string | Phrase)[]): void;
}

export interface DeviceType<Params = unknown> {
  type: string;
  title?: string;
  description?: string;
  /** The family that the type belongs to, such as `camera`. */
  kind?: string;
  /** False keeps the type out of the list for new devices. */
  offered?: boolean;
  /** Use `z.strictObject`, so that a mistyped field is refused. `FieldHints` go in `.meta()`. */
  params: z.ZodType<Params>;
  /** Brings params of an earlier shape to today's, and returns today's unchanged. */
  migrate?(params: Json): Json;
  /** Throwing `DeviceOffline` lets the recipe run without the device; any other error refuses it. */
  start(context: DeviceContext<Params>): Handler[] | Promise<Handler[]>;
}

/** Contribute one for a device type that is made of other services, such as a list of tools. */
export const BuiltDeviceType = token<DeviceType>('BuiltDeviceType');

export const DeviceTypes = token<ReadonlyMap<string, DeviceType>>('DeviceTypes');

/** A device that is to run. */
export interface DeviceSpec {
  id: string;
  name: string;
  type: DeviceType;
  params: unknown;
  /** Stands for the device's files. When it changes, the device is given its params again. */
  files?: unknown;
}
