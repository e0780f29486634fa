import { hash, randomUUID } from 'node:crypto';
import type { Area, Pose } from '../../shared/areas.ts';
import type { Cause, Outcome } from '../../shared/contract/inspection.ts';
import { StationError } from '../../shared/errors.ts';
import { phraseOf } from '../../shared/phrase.ts';
import { outlineOf, UNMOVED } from '../../shared/poses.ts';
import { token } from '../core/services/token.ts';
import type { WorkerPool } from '../core/workers/pool.ts';
import type { Workers } from '../core/workers/workers.ts';
import type { Image } from '../imaging/image.ts';
import type { InspectionTool } from './contract.ts';
import { explain, measurementsOf } from './limits.ts';
import { type Params, type ToolEntry, taughtFileOf } from './params.ts';
import type { ToolInput, ToolJobs, ToolOutput } from './tool-worker.ts';

export interface Step {
  id: string;
  entry: ToolEntry;
  tool: InspectionTool;
  taught: ToolInput<unknown>['taught'];
}

/** An inspection's params with all that its tools have been taught. It never changes. */
export interface Program {
  steps: Step[];
  mmPerPixel: number | null;
  timeoutMs: number;
}

const BLANK: Image = { width: 64, height: 64, format: 'Mono8', data: new Uint8Array(64 * 64) };
/** No more than a worker keeps of what it has been taught. */
const WARM_KEPT = 24;

const FAULTS = {
  error: 'Error',
  timeout: 'Timeout',
  'lost-frame': 'Image lost',
  overrun: 'Overrun',
};

/** For a part that could not be judged. */
export function unjudged(cause: keyof typeof FAULTS, reason: string): Outcome {
  return { pass: false, cause, reason, fault: FAULTS[cause], code: null, tools: [], shapes: [] };
}

export function taughtFrom(content: Uint8Array): NonNullable<Step['taught']> {
  const bytes = new Uint8Array(new SharedArrayBuffer(content.length));
  bytes.set(content);
  return { key: hash('sha1', content), bytes };
}

/** Runs tools in worker threads. */
export class ToolRunner {
  readonly #tools: Map<string, InspectionTool>;
  readonly #open: (entry: string) => WorkerPool<ToolJobs>;
  readonly #pools = new Map<string, WorkerPool<ToolJobs>>();
  #warm = new Set<string>();

  constructor(tools: InspectionTool[], workers: Workers, size: number) {
    this.#tools = new Map(tools.map((tool) => [tool.type, tool]));
    this.#open = (entry) => workers.threads(entry, { name: 'The tool', size, capacity: 1024 });
  }

  async load(
    { tools, scale, timeout_ms }: Pick<Params, 'tools' | 'scale' | 'timeout_ms'>,
    read: (path: string) => Promise<Uint8Array | undefined>,
  ): Promise<Program> {
    const steps: Step[] = [];
    for (const [id, entry] of Object.entries(tools).sort(
      ([, a], [, b]) => a.position - b.position,
    )) {
      const tool = this.#tools.get(entry.type) as InspectionTool;
      const content = tool.teaches && (await read(taughtFileOf(id)));
      steps.push({ id, entry, tool, taught: content ? taughtFrom(content) : null });
    }
    const mmPerPixel =
      scale && scale.mm / Math.hypot(scale.to.x - scale.from.x, scale.to.y - scale.from.y);
    return { steps, mmPerPixel, timeoutMs: timeout_ms };
  }

  /** Runs what is new in a program once, so that no part pays for loading it. */
  async warmUp(program: Program): Promise<Program> {
    for (const { entry: params, tool, taught } of program.steps) {
      const key = `${tool.type} ${taught?.key}`;
      if (this.#warm.delete(key) && this.#warm.add(key)) continue;
      const input = {
        type: tool.type,
        image: BLANK,
        imageKey: 'blank',
        params,
        pose: UNMOVED,
        taught,
      };
      await this.#poolOf(tool)
        .run('run', input)
        .catch(() => undefined);
      this.#warm = new Set([...this.#warm, key].slice(-WARM_KEPT));
    }
    return program;
  }

  /** Never rejects: whatever goes wrong is a reject. */
  async judge({ steps, mmPerPixel, timeoutMs }: Program, image: Image): Promise<Outcome> {
    const used = steps.filter(({ entry }) => entry.enabled);
    if (used.length === 0) return unjudged('error', 'No tool is set up');
    const outcome: Outcome = {
      pass: true,
      cause: null,
      reason: null,
      fault: null,
      code: null,
      tools: [],
      shapes: [],
    };
    const imageKey = randomUUID();
    let pose = UNMOVED;
    for (const { id, entry, tool, taught } of used) {
      const input = { type: tool.type, image, imageKey, params: entry, pose, taught };
      let broken: 'timeout' | 'error' | undefined;
      const output = await this.#poolOf(tool)
        .run('run', input, { deadlineMs: timeoutMs })
        .then(checked)
        .catch((error: unknown): ToolOutput => {
          const { code, message } = StationError.from(error);
          broken = code === 'timeout' ? 'timeout' : 'error';
          return { measurements: {}, failure: message };
        });

      const { name } = entry;
      const measurements = measurementsOf(tool, entry, output.measurements, mmPerPixel);
      const breach = measurements.find(({ pass }) => !pass);
      const failure =
        output.failure === undefined ? undefined : `${name}: ${phraseOf(output.failure).text}`;
      const wrong = failure
        ? { reason: failure, fault: broken ? FAULTS[broken] : failure }
        : breach && explain(name, breach);
      const lost = tool.locates && failure !== undefined;
      const cause: Cause = broken ?? (lost ? 'not-located' : failure ? 'tool' : 'limit');
      const region = tool.locates ? null : (entry.region as Area | null | undefined);
      const shapes = [
        ...(region ? outlineOf(region, pose) : []).map((shape) => ({ ...shape, region: true })),
        ...(output.shapes ?? []),
      ];

      pose = output.pose ?? pose;
      outcome.tools.push({
        id,
        name,
        pass: !wrong,
        reason: wrong?.reason ?? null,
        measurements,
        pose,
        ...(output.text !== undefined && { text: output.text }),
      });
      outcome.shapes.push(...shapes.map((shape) => (wrong ? { ...shape, failed: true } : shape)));
      outcome.code ??= output.text ?? null;
      if (wrong && outcome.pass) Object.assign(outcome, { pass: false, cause, ...wrong });
      if (broken || lost) break;
    }
    return outcome;
  }

  teach(
    { entry, tool }: Step,
    image: Image,
    pose: Pose,
    earlier: Step['taught'],
  ): Promise<Uint8Array> {
    if (!tool.teaches) throw new StationError('invalid_input', `${entry.name} needs no teaching.`);
    const input = {
      type: tool.type,
      image,
      imageKey: randomUUID(),
      params: entry,
      pose,
      taught: earlier,
    };
    return this.#poolOf(tool)
      .run('teach', input)
      .catch((error: StationError) => {
        throw new StationError('device_error', `${entry.name} was not taught. ${error.message}`);
      });
  }

  #poolOf({ entry }: InspectionTool): WorkerPool<ToolJobs> {
    const pool = this.#pools.get(entry) ?? this.#open(entry);
    this.#pools.set(entry, pool);
    return pool;
  }
}

function checked(output: ToolOutput): ToolOutput {
  if (typeof output?.measurements === 'object' && output.measurements !== null) return output;
  throw new Error('The tool gave no measurements.');
}

/** Setting up has threads of its own, so that a trial never stands in front of a part. */
export const Runners = token<{ line: ToolRunner; bench: ToolRunner }>('ToolRunners');
