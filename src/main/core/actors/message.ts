import { StationError } from '../../../shared/errors.ts';

/** A handler's own error, with the detail that its message declares. */
export class HandlerError<Detail> extends StationError {
  readonly messageName: string;
  readonly detail: Detail;

  constructor(messageName: string, text: string, detail: Detail) {
    super('device_error', text);
    this.messageName = messageName;
    this.detail = detail;
  }
}

export interface Message<Input, Reply, Detail = void> {
  readonly name: string;
  /** Makes the error that a handler throws to refuse. The device runs on. */
  error(text: string, detail: Detail): HandlerError<Detail>;
  isError(error: unknown): error is HandlerError<Detail>;
  /** Never set. */
  readonly types?: (input: Input) => Reply;
}

/** Declares a message. Names are station-wide, so start with the extension's. */
export function message<Input, Reply, Detail = void>(name: string): Message<Input, Reply, Detail> {
  return {
    name,
    error: (text, detail) => new HandlerError(name, text, detail),
    isError: (error): error is HandlerError<Detail> =>
      error instanceof HandlerError && error.messageName === name,
  };
}

export class Deferred<Reply> {
  readonly reply: Promise<Reply>;

  constructor(reply: Promise<Reply>) {
    this.reply = reply;
  }
}

/** Replies later, while the mailbox moves on. What is left to do must not touch the device's state. */
export function defer<Reply>(reply: Promise<Reply>): Deferred<Reply> {
  return new Deferred(reply);
}

export interface HandlerContext {
  /** Aborts when the caller gives up, the deadline passes or the device stops. */
  readonly signal: AbortSignal;
}

export type HandlerFunction<Input, Reply> = (
  input: Input,
  context: HandlerContext,
) => Reply | Deferred<Reply> | Promise<Reply | Deferred<Reply>>;

export interface Handler {
  readonly name: string;
  readonly run: HandlerFunction<unknown, unknown>;
}

/** A handler that throws a `StationError` refuses that message. Anything else restarts its device. */
export function handle<Input, Reply, Detail>(
  { name }: Message<Input, Reply, Detail>,
  run: HandlerFunction<Input, NoInfer<Reply>>,
): Handler {
  return { name, run: run as Handler['run'] };
}

/** Something that devices publish and anyone may subscribe to. */
export interface Topic<Value> {
  readonly name: string;
  /** Never set. */
  readonly type?: Value;
}

export function topic<Value>(name: string): Topic<Value> {
  return { name };
}
