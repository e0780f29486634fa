import type { Outcome } from '../../shared/contract/inspection.ts';
import { Serial } from '../core/timing.ts';
import type { Frame } from '../imaging/frame.ts';
import { unjudged } from './pipeline.ts';

/** A part from its trigger, or its image, to its result. */
export interface Part<Facts> {
  facts: Facts;
  /** By `performance.now()`. */
  since: number;
  /** Retained until its result is out. */
  frame: Frame | null;
}

type Input = Frame | Outcome;
type Waiting<Facts> = Part<Facts> & { input: PromiseWithResolvers<Input>; timer?: NodeJS.Timeout };

interface Work<Facts, Result> {
  judge(part: Part<Facts>, frame: Frame): Promise<Outcome>;
  finish(part: Part<Facts>, outcome: Outcome): Result;
}

const isFrame = (input: Input): input is Frame => 'image' in input;

/** Gives each part exactly one result, in the order in which the parts came. */
export class PartQueue<Facts, Result> {
  readonly #work: Work<Facts, Result>;
  /** Triggered, and their images have not come. */
  readonly #expected: Waiting<Facts>[] = [];
  #givenUp: Outcome | undefined;
  #abandon: ((outcome: Outcome) => void) | undefined;
  readonly #turns = new Serial();
  /** Parts that hold an image, or will. */
  length = 0;

  constructor(work: Work<Facts, Result>) {
    this.#work = work;
  }

  /** A part whose image is here, or that has failed without one. */
  add(facts: Facts, input: Input): Promise<Result> {
    const part = this.#open(facts);
    part.input.resolve(isFrame(input) ? input.retain() : input);
    return this.#inTurn(part, isFrame(input));
  }

  /** A part whose image is the next that is exposed. `fail` is for when it will not come. */
  expect(
    facts: Facts,
    timeoutMs: number,
  ): { result: Promise<Result>; fail(outcome: Outcome): void } {
    const part = this.#open(facts);
    const fail = (outcome: Outcome): void => this.#settle(part, outcome);
    part.timer = setTimeout(
      fail,
      timeoutMs,
      unjudged('timeout', `No image came within ${timeoutMs} ms`),
    );
    this.#expected.push(part);
    return { result: this.#inTurn(part, true), fail };
  }

  /** Whether a triggered part took it. An image from before the trigger shows another part. */
  offer(input: Input): boolean {
    const [part] = this.#expected;
    if (!part || (isFrame(input) && input.exposedAt < part.since)) return false;
    this.#settle(part, input);
    return true;
  }

  /** Parts that are not through within the time are rejected. */
  async drain(patienceMs: number): Promise<void> {
    const stopped = unjudged('error', 'The inspection was stopped');
    for (const part of [...this.#expected]) this.#settle(part, stopped);
    const timer = setTimeout(() => {
      this.#givenUp = stopped;
      this.#abandon?.(stopped);
    }, patienceMs);
    await this.#turns.run(() => undefined);
    clearTimeout(timer);
  }

  #open(facts: Facts): Waiting<Facts> {
    return { facts, since: performance.now(), frame: null, input: Promise.withResolvers() };
  }

  #settle(part: Waiting<Facts>, input: Input): void {
    if (!this.#expected.includes(part)) return;
    this.#expected.splice(this.#expected.indexOf(part), 1);
    clearTimeout(part.timer);
    part.input.resolve(isFrame(input) ? input.retain() : input);
  }

  #inTurn(part: Waiting<Facts>, counts: boolean): Promise<Result> {
    this.length += Number(counts);
    return this.#turns.run(async () => {
      const input = await part.input.promise;
      part.frame = isFrame(input) ? input : null;
      try {
        return this.#work.finish(part, isFrame(input) ? await this.#judged(part, input) : input);
      } finally {
        this.length -= Number(counts);
        part.frame?.release();
      }
    });
  }

  #judged(part: Part<Facts>, frame: Frame): Promise<Outcome> {
    if (this.#givenUp) return Promise.resolve(this.#givenUp);
    // A tool that is left behind still reads the pixels.
    const judging = this.#work.judge(part, frame.retain()).finally(() => frame.release());
    return new Promise((resolve, reject) => {
      this.#abandon = resolve;
      judging.then(resolve, reject);
    });
  }
}
