import type { Outcome } from '../../shared/contract/inspection.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { UNMOVED } from '../../shared/poses.ts';
import { Serial } from '../core/timing.ts';
import type { Frame } from '../imaging/frame.ts';
import { judge } from './judge.ts';
import type { Program } from './program.ts';
import { unjudged } from './reasons.ts';
import type { ToolRunner } from './run.ts';

export interface Held {
  frame: Frame;
  name: string;
  /** Its ref, if it is a stored image. */
  image: string | null;
}

export const NO_IMAGE_HELD = phrase('inspection.no-image-held', 'Take an image first.');
const OUTDATED = phrase(
  'inspection.image-outdated',
  'The camera now has another binning, region or flip than this image was taken with. Take a new image',
);
const NOT_IN_USE = phrase('inspection.tool-not-in-use', 'It is not in use');

/** The image that an engineer sets an inspection up on. It is judged again with each change. */
export class Sample {
  held: (Held & { outcome: Outcome; taught: string[]; outdated: boolean }) | null = null;
  readonly #runner: ToolRunner;
  readonly #program: () => Program;
  readonly #onJudged: (frame: Frame, outcome: Outcome) => void;
  readonly #isOutdated: (frame: Frame) => boolean;
  readonly #turns = new Serial();
  #judgedBy: Program | undefined;
  #closed = false;

  constructor(
    runner: ToolRunner,
    program: () => Program,
    onJudged: (frame: Frame, outcome: Outcome) => void,
    isOutdated: (frame: Frame) => boolean,
  ) {
    this.#isOutdated = isOutdated;
    this.#runner = runner;
    this.#program = program;
    this.#onJudged = onJudged;
  }

  /** Takes over the caller's hold on the frame. */
  hold(next: Held): Promise<void> {
    return this.#turns.run(async () => {
      const earlier = this.held?.frame;
      await this.#judge(next);
      earlier?.release();
    });
  }

  /** The same, but an image that is held by then stays. */
  holdIfNone(next: Held): Promise<void> {
    return this.#turns.run(() => (this.held ? next.frame.release() : this.#judge(next)));
  }

  /** Of several changes in quick succession, only the last is judged. */
  refresh(): Promise<void> {
    return this.#turns.run(async () => {
      const { held } = this;
      if (!held) return;
      const isAsJudged =
        this.#judgedBy === this.#program() && held.outdated === this.#isOutdated(held.frame);
      if (!isAsJudged) await this.#judge(held);
    });
  }

  /** Returns what the tool has learnt. */
  teach(toolId: string, add: boolean, exampleName?: string): Promise<Uint8Array> {
    void this.refresh();
    return this.#turns.run(() => {
      const step = this.#program().steps.find(({ id }) => id === toolId);
      if (!step)
        throw new StationError(
          'not_found',
          phrase('inspection.unknown-tool', 'The inspection has no tool with the id {id}.', {
            id: toolId,
          }),
        );
      if (!this.held) throw new StationError('conflict', NO_IMAGE_HELD);
      const { frame, outcome } = this.held;
      const ran = outcome.tools.find(({ id }) => id === toolId);
      if (!ran)
        throw new StationError(
          'conflict',
          phrase('inspection.tool-not-run', '{name} has not run on this image. {reason}.', {
            name: step.entry.name,
            reason: outcome.reasonPhrase ?? NOT_IN_USE,
          }),
        );
      return this.#runner.teach(
        step,
        frame.image,
        ran.pose ?? UNMOVED,
        add ? step.taught : null,
        exampleName,
      );
    });
  }

  close(): void {
    this.#closed = true;
    void this.#turns.run(() => {
      this.held?.frame.release();
      this.held = null;
    });
  }

  async #judge(held: Held): Promise<void> {
    const program = this.#program();
    const outdated = this.#isOutdated(held.frame);
    const outcome = outdated
      ? unjudged('error', OUTDATED)
      : await judge(this.#runner, program, held.frame.image);
    this.#judgedBy = program;
    this.held = {
      ...held,
      outcome,
      outdated,
      taught: program.steps.flatMap(({ id, taught }) => (taught ? id : [])),
    };
    if (!this.#closed) this.#onJudged(held.frame, outcome);
  }
}
