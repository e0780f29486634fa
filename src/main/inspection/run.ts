import { randomUUID } from 'node:crypto';
import type { Pose } from '../../shared/areas.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { UNMOVED } from '../../shared/poses.ts';
import type { WorkerPool } from '../core/workers/pool.ts';
import type { Workers } from '../core/workers/workers.ts';
import type { Image } from '../imaging/image.ts';
import type { InspectionTool } from './contract.ts';
import type { Program, Step } from './program.ts';
import type { Ruler } from './ruler.ts';
import { type Site, WHOLE_IMAGE } from './sites.ts';
import { soundOutputOf } from './sound-output.ts';
import { byInstance, hasLostPart, type StepRun, withWarnings } from './step-run.ts';
import type { PartFacts, TaughtExample, ToolInput, ToolJobs } from './tool-worker.ts';
import { isLack, Wiring } from './wiring.ts';

const BLANK: Image = { width: 64, height: 64, format: 'Mono8', data: new Uint8Array(64 * 64) };
/** No more than a worker keeps of what it has been taught. */
const WARM_KEPT = 24;

/** What all the tools get of one image. */
type Scene = Pick<ToolInput<unknown>, 'image' | 'imageKey' | 'plane' | 'part'>;

type Job = Parameters<ToolJobs['run']>[0];

function inputOf({ tool, entry, taught }: Step, scene: Scene, pose: Pose): Job {
  return { type: tool.type, ...scene, params: entry, pose, taught };
}

function failedRun(step: Step, site: Site, failure: Phrase, mishap?: StepRun['mishap']): StepRun {
  return { step, site, output: { measurements: {}, failure }, mishap, ms: 0 };
}

function outOfTime(step: Step, site: Site, timeoutMs: number): StepRun {
  const failure = phrase('inspection.places-too-slow', 'Its places took more than {ms} ms', {
    ms: timeoutMs,
  });
  return failedRun(step, site, failure, 'timeout');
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
  async warmUp({ steps }: Pick<Program, 'steps'>): Promise<void> {
    for (const step of steps) {
      const key = `${step.tool.type} ${step.taught?.key}`;
      const wasWarm = this.#warm.delete(key);
      if (!wasWarm) {
        await this.#poolOf(step.tool)
          .run('run', inputOf(step, { image: BLANK, imageKey: 'blank' }, UNMOVED))
          .catch(() => undefined);
      }
      this.#warm = new Set([...this.#warm, key].slice(-WARM_KEPT));
    }
  }

  /** The tools in use, in order, up to one that fails to run or to find any part. */
  async run(
    { steps, timeoutMs }: Program,
    image: Image,
    ruler: Ruler,
    part?: PartFacts,
  ): Promise<StepRun[]> {
    // A model of many images may take seconds to build, which is no part of a tool's timeout.
    const learners = steps.filter(
      ({ tool, entry, taught }) => entry.enabled && taught && tool.teaches === 'many',
    );
    await this.warmUp({ steps: learners });
    const plane = ruler.by === 'calibration' ? ruler.plane : undefined;
    const scene = { image, imageKey: randomUUID(), plane, part };
    const wiring = new Wiring(steps, ruler);
    const all: StepRun[][] = [];
    for (const step of steps.filter(({ entry }) => entry.enabled)) {
      const runs = byInstance(await this.#runAtEachSite(step, scene, wiring, timeoutMs));
      all.push(withWarnings(runs, wiring.warningsFor(step)));
      if (runs.some(({ mishap }) => mishap) || runs.every(hasLostPart)) break;
      wiring.add(step, runs);
    }
    return all.flat();
  }

  /** The timeout is for all the sites together. */
  async #runAtEachSite(
    step: Step,
    scene: Scene,
    wiring: Wiring,
    timeoutMs: number,
  ): Promise<StepRun[]> {
    const sites = wiring.sitesOf(step);
    if (isLack(sites)) return [failedRun(step, WHOLE_IMAGE, sites.lack)];
    const runs: StepRun[] = [];
    let spentMs = 0;
    for (const site of sites) {
      if (spentMs > timeoutMs) return [...runs, outOfTime(step, site, timeoutMs)];
      const given = wiring.inputsAt(step, site);
      const job = { ...inputOf(step, scene, site.pose), ...given };
      const run = isLack(given)
        ? failedRun(step, site, given.lack)
        : await this.#runOnce(step, site, job, timeoutMs);
      runs.push(run);
      if (run.mishap) break;
      spentMs += run.ms;
    }
    return runs;
  }

  async #runOnce(step: Step, site: Site, job: Job, deadlineMs: number): Promise<StepRun> {
    const since = performance.now();
    try {
      const output = await this.#poolOf(step.tool).run('run', job, { deadlineMs });
      const sound = soundOutputOf(output);
      return { step, site, output: sound, ms: output.ms ?? performance.now() - since };
    } catch (error) {
      const mishap = StationError.from(error).code === 'timeout' ? 'timeout' : 'error';
      // The thread may have been ended, with all the models that it had built.
      this.#warm.clear();
      return {
        ...failedRun(step, site, phraseOfError(error), mishap),
        ms: performance.now() - since,
      };
    }
  }

  teach(
    step: Step,
    image: Image,
    pose: Pose,
    earlier: Step['taught'],
    example: Pick<ToolInput<unknown>, 'exampleName' | 'exampleKey'>,
  ): Promise<Uint8Array> {
    const { name } = step.entry;
    if (!step.tool.teaches) {
      const why = phrase('inspection.needs-no-teaching', '{name} needs no teaching.', { name });
      throw new StationError('invalid_input', why);
    }
    return this.#poolOf(step.tool)
      .run('teach', {
        ...inputOf({ ...step, taught: earlier }, { image, imageKey: randomUUID() }, pose),
        ...example,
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

  /** None while the tool is untaught. */
  async examples({ tool, entry, taught }: Step): Promise<TaughtExample[]> {
    if (!taught) return [];
    return this.#poolOf(tool).run('examples', { type: tool.type, params: entry, taught });
  }

  forget(
    { tool, entry }: Step,
    taught: NonNullable<Step['taught']>,
    keys: string[],
  ): Promise<Uint8Array> {
    return this.#poolOf(tool).run('forget', { type: tool.type, params: entry, taught, keys });
  }

  /** It is worked out in the tool's thread, as it reads every pixel. */
  fingerprint({ tool }: Step, image: Image): Promise<string> {
    return this.#poolOf(tool).run('fingerprint', image);
  }

  #poolOf({ entry }: InspectionTool): WorkerPool<ToolJobs> {
    const pool =
      this.#pools.get(entry) ??
      this.#workers.threads<ToolJobs>(entry, { name: 'The tool', capacity: 1024 });
    this.#pools.set(entry, pool);
    return pool;
  }
}
