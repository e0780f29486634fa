import { randomUUID } from 'node:crypto';
import type { Pose } from '../../shared/areas.ts';
import { ToolOutcome } from '../../shared/contract/inspection.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { Phrase, phrase } from '../../shared/phrase.ts';
import { UNMOVED } from '../../shared/poses.ts';
import type { WorkerPool } from '../core/workers/pool.ts';
import type { Workers } from '../core/workers/workers.ts';
import type { Image } from '../imaging/image.ts';
import type { InspectionTool } from './contract.ts';
import type { Program, Step } from './program.ts';
import type { ToolJobs, ToolOutput } from './tool-worker.ts';

/** What one tool made of an image. */
export interface StepRun {
  step: Step;
  /** Where the part lay for this tool. */
  pose: Pose;
  output: ToolOutput;
  /** Set if the tool itself failed. The output's `failure` then says how. */
  mishap?: 'timeout' | 'error';
}

const BLANK: Image = { width: 64, height: 64, format: 'Mono8', data: new Uint8Array(64 * 64) };
/** No more than a worker keeps of what it has been taught. */
const WARM_KEPT = 24;

const NO_MEASUREMENTS = phrase('inspection.no-measurements', 'The tool gave no measurements.');

/** Whether the later tools have nowhere to look. */
export const hasLostPart = ({ step, output }: StepRun): boolean =>
  step.tool.locates === true && output.failure !== undefined;

function inputOf(
  { tool, entry, taught }: Step,
  image: Image,
  imageKey: string,
  pose: Pose,
): Parameters<ToolJobs['run']>[0] {
  return { type: tool.type, image, imageKey, params: entry, pose, taught };
}

/** The first of a program's three steps. It runs tools, in one thread for each worker file. */
export class ToolRunner {
  readonly #workers: Workers;
  readonly #pools = new Map<string, WorkerPool<ToolJobs>>();
  /** The least recently used first. */
  #warm = new Set<string>();

  constructor(workers: Workers) {
    this.#workers = workers;
  }

  /** Runs what is new in a program once, so that no part pays for loading it. */
  async warmUp({ steps }: Program): Promise<void> {
    for (const step of steps) {
      const key = `${step.tool.type} ${step.taught?.key}`;
      const wasWarm = this.#warm.delete(key);
      if (!wasWarm) {
        await this.#poolOf(step.tool)
          .run('run', inputOf(step, BLANK, 'blank', UNMOVED))
          .catch(() => undefined);
      }
      this.#warm = new Set([...this.#warm, key].slice(-WARM_KEPT));
    }
  }

  /** The tools in use, in order, up to one that fails to run or to find the part. Never rejects. */
  async run({ steps, timeoutMs }: Program, image: Image): Promise<StepRun[]> {
    const runs: StepRun[] = [];
    const imageKey = randomUUID();
    let pose = UNMOVED;
    for (const step of steps.filter(({ entry }) => entry.enabled)) {
      const run: StepRun = await this.#poolOf(step.tool)
        .run('run', inputOf(step, image, imageKey, pose), { deadlineMs: timeoutMs })
        .then((output) => ({ step, pose, output: checked(output) }))
        .catch((error: unknown) => ({
          step,
          pose,
          output: { measurements: {}, failure: phraseOfError(error) },
          mishap: StationError.from(error).code === 'timeout' ? 'timeout' : 'error',
        }));
      runs.push(run);
      if (run.mishap || hasLostPart(run)) break;
      pose = run.output.pose ?? pose;
    }
    return runs;
  }

  teach(
    step: Step,
    image: Image,
    pose: Pose,
    earlier: Step['taught'],
    exampleName?: string,
  ): Promise<Uint8Array> {
    const { name } = step.entry;
    if (!step.tool.teaches) {
      const why = phrase('inspection.needs-no-teaching', '{name} needs no teaching.', { name });
      throw new StationError('invalid_input', why);
    }
    return this.#poolOf(step.tool)
      .run('teach', {
        ...inputOf({ ...step, taught: earlier }, image, randomUUID(), pose),
        exampleName,
      })
      .catch((error: unknown) => {
        throw new StationError(
          'device_error',
          phrase('inspection.not-taught', '{name} was not taught. {reason}', {
            name,
            reason: phraseOfError(error),
          }),
        );
      });
  }

  #poolOf({ entry }: InspectionTool): WorkerPool<ToolJobs> {
    const pool =
      this.#pools.get(entry) ??
      this.#workers.threads<ToolJobs>(entry, { name: 'The tool', capacity: 1024 });
    this.#pools.set(entry, pool);
    return pool;
  }
}

/** A third party's tool may return anything, and what it returns is stored and sent on. */
function checked(output: ToolOutput): ToolOutput {
  if (typeof output?.measurements !== 'object' || output.measurements === null)
    throw new StationError('device_error', NO_MEASUREMENTS);
  const { failure, text } = output;
  return {
    ...output,
    failure:
      failure === undefined ? undefined : (Phrase.safeParse(failure).data ?? String(failure)),
    text: text === undefined || text === null ? undefined : String(text),
    reads: ToolOutcome.shape.reads.safeParse(output.reads).data,
  };
}
