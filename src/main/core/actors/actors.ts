import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import type { Unsubscribe } from '../../../shared/emitter.ts';
import type { StationError } from '../../../shared/errors.ts';
import { token } from '../services/token.ts';
import type { DeliveryOptions } from './mailbox.ts';
import type { Message, Topic } from './message.ts';

export interface SendOptions extends DeliveryOptions {
  /** May be left out when exactly one running device handles the message. */
  deviceId?: string | undefined;
}

export type Answer<Reply> =
  | { deviceId: string; ok: true; reply: Reply }
  | { deviceId: string; ok: false; error: StationError };

/**
 * The way to the running devices. Errors are `StationError`s: `unknown_device`, `unknown_message`,
 * `busy`, `aborted`, `timeout`, or the handler's own.
 */
export interface Actors {
  ask<Input, Reply, Detail>(
    message: Message<Input, Reply, Detail>,
    input: NoInfer<Input>,
    options?: SendOptions,
  ): Promise<Reply>;
  /** Throws if the message cannot be queued. What the handler makes of it is only logged. */
  tell<Input, Reply, Detail>(
    message: Message<Input, Reply, Detail>,
    input: NoInfer<Input>,
    options?: SendOptions,
  ): void;
  /** Asks every device that handles the message, and answers in the recipe's order. */
  askAll<Input, Reply, Detail>(
    message: Message<Input, Reply, Detail>,
    input: NoInfer<Input>,
    options?: DeliveryOptions,
  ): Promise<Answer<Reply>[]>;
  /** Hears one device, or all of them. It lasts through restarts and recipe switches. */
  subscribe<Value>(
    topic: Topic<Value>,
    listener: (value: Value, deviceId: string) => void,
    options?: { deviceId?: string | undefined },
  ): Unsubscribe;
  statuses(): DeviceStatus[];
  onStatus(listener: () => void): Unsubscribe;
  /** How many messages full mailboxes have turned away. */
  readonly turnedAway: number;
}

export const Actors = token<Actors>('Actors');
