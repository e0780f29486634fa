import type { Outcome } from '../../shared/contract/inspection.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { UNMOVED } from '../../shared/poses.ts';
import { Serial } from '../core/timing.ts';
import type { SensorGeometry } from '../imaging/camera/geometry.ts';
import type { Frame } from '../imaging/frame.ts';
import { judge } from './judge.ts';
import type { Program } from './program.ts';
import { unjudged } from './reasons.ts';
import type { ToolRunner } from './run.ts';
import type { PartFacts } from './tool-worker.ts';

export interface Held {
  frame: Frame;
  name: string;
  /** Its ref, if it is a stored image. */
  image: string | null;
  /** By the camera's stored settings. A file counts as taken with those that the draft had when it was opened. */
  takenWith: SensorGeometry | undefined;
  /** Absent for a file, which is judged as of now. */
  part?: PartFacts | undefined;
}

export interface Judged extends Held {
  outcome: Outcome;
  /** The ids of the tools that have been taught. */
  taught: string[];
  outdated: boolean;
}

/** What a sample needs to know of its inspection's draft. */
export interface SampleDraft {
  /** The same promise for as long as the draft stays as it is. It rejects if the draft is invalid. */
  program(): Promise<Program>;
  isOutdated(held: Held): Promise<boolean>;
}

export const NO_IMAGE_HELD = phrase('inspection.no-image-held', 'Take an image first.');
export const OUTDATED = phrase(
  'inspection.image-outdated',
  'The camera now has another binning, region or flip than this image was taken with. Take a new image',
);
const NOT_IN_USE = phrase('inspection.tool-not-in-use', 'It is not in use');

/** The image that an engineer sets an inspection up on, with what the draft makes of it. */
export class Sample {
  readonly #runner: ToolRunner;
  readonly #draft: SampleDraft;
  readonly #show: (judged: Judged | null) => void;
  readonly #turns = new Serial();
  #held: Judged | null = null;
  #judgedBy: Promise<Program> | undefined;

  /** `show` hears each new judgement, and null once the image is let go. */
  constructor(runner: ToolRunner, draft: SampleDraft, show: (judged: Judged | null) => void) {
    this.#runner = runner;
    this.#draft = draft;
    this.#show = show;
  }

  /** As it was last judged. Retain its frame to keep that past an `await`. */
  get held(): Judged | null {
    return this.#held;
  }

  /** Takes over the caller's hold on the frame. */
  hold(next: Held): Promise<void> {
    return this.#turns.run(async () => {
      const earlier = this.#held?.frame;
      await this.#judge(next);
      earlier?.release();
    });
  }

  /** As the draft judges it now. Changes that nobody has asked about in between cost nothing. */
  judged(): Promise<Judged | null> {
    return this.#turns.run(() => this.#current());
  }

  /** Returns what the tool has learnt. */
  teach(toolId: string, add: boolean, name?: string): Promise<Uint8Array> {
    return this.#turns.run(async () => {
      const held = await this.#current();
      if (!held) throw new StationError('conflict', NO_IMAGE_HELD);
      const { frame, outcome } = held;
      const step = (await this.#judgedBy)?.steps.find(({ id }) => id === toolId);
      if (!step)
        throw new StationError(
          'not_found',
          phrase('inspection.unknown-tool', 'The inspection has no tool with the id {id}.', {
            id: toolId,
          }),
        );
      const ran = outcome.tools.find(({ id }) => id === toolId);
      if (!ran)
        throw new StationError(
          'conflict',
          phrase('inspection.tool-not-run', '{name} has not run on this image. {reason}.', {
            name: step.entry.name,
            reason: outcome.reasonPhrase ?? NOT_IN_USE,
          }),
        );
      const earlier = add ? step.taught : null;
      const example = { exampleName: step.tool.keepsExamples ? (name ?? held.name) : name };
      return this.#runner.teach(step, frame.image, ran.pose ?? UNMOVED, earlier, example);
    });
  }

  letGo(): Promise<void> {
    return this.#turns.run(() => {
      this.#show(null);
      this.#held?.frame.release();
      this.#held = null;
    });
  }

  async #current(): Promise<Judged | null> {
    const held = this.#held;
    if (!held) return null;
    const outdated = await this.#draft.isOutdated(held);
    const isAsJudged = this.#judgedBy === this.#draft.program() && held.outdated === outdated;
    if (!isAsJudged) await this.#judge(held);
    return this.#held;
  }

  async #judge(held: Held): Promise<void> {
    const outdated = await this.#draft.isOutdated(held);
    this.#judgedBy = this.#draft.program();
    let outcome: Outcome;
    let taught: string[] = [];
    try {
      const program = await this.#judgedBy;
      taught = program.steps.flatMap((step) => (step.taught ? step.id : []));
      outcome = outdated
        ? unjudged('error', OUTDATED)
        : await judge(this.#runner, program, held.frame.image, held.part);
    } catch (error) {
      outcome = unjudged('error', phraseOfError(error));
    }
    this.#held = { ...held, outcome, outdated, taught };
    this.#show(this.#held);
  }
}
