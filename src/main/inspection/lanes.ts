import type { Image } from '../imaging/image.ts';
import type { Program } from './program.ts';
import type { Ruler } from './ruler.ts';
import type { ToolRunner } from './run.ts';
import type { StepRun } from './step-run.ts';
import type { PartFacts } from './tool-worker.ts';

type Runner = Pick<ToolRunner, 'run' | 'warmUp'>;

interface Lane {
  runner: Runner;
  /** How many images and warm-ups it has. */
  jobs: number;
  warmFor: WeakSet<Program>;
}

interface Waiting {
  program: Program;
  begin(lane: Lane): void;
}

/**
 * Judges several images side by side. An image stays in one lane, whose thread keeps what its tools
 * have worked out. A further lane is started only when images wait, and gets none until it is warm.
 */
export class Lanes implements Runner {
  readonly #lanes: Lane[];
  #waiting: Waiting[] = [];

  constructor(runners: Runner[]) {
    this.#lanes = runners.map((runner) => ({ runner, jobs: 0, warmFor: new WeakSet() }));
  }

  /** Makes one lane ready for the program. */
  warmUp(program: Program): Promise<void> {
    const lane = this.#lanes.find(({ jobs }) => jobs === 0) ?? (this.#lanes[0] as Lane);
    return this.#warm(lane, program);
  }

  run(program: Program, image: Image, ruler: Ruler, part?: PartFacts): Promise<StepRun[]> {
    return new Promise((resolve) => {
      const begin = (lane: Lane): void =>
        resolve(this.#occupy(lane, () => lane.runner.run(program, image, ruler, part)));
      this.#waiting.push({ program, begin });
      this.#hand();
    });
  }

  /** Gives idle lanes the images that wait, oldest first, and warms up one more for those that are left. */
  #hand(): void {
    const idle = (): Lane[] => this.#lanes.filter(({ jobs }) => jobs === 0);
    for (const waiting of [...this.#waiting]) {
      const lane = idle().find(({ warmFor }) => warmFor.has(waiting.program));
      if (!lane) continue;
      this.#waiting = this.#waiting.filter((other) => other !== waiting);
      waiting.begin(lane);
    }
    const [[oldest], [cold]] = [this.#waiting, idle()];
    if (oldest && cold) void this.#warm(cold, oldest.program);
  }

  #warm(lane: Lane, program: Program): Promise<void> {
    return this.#occupy(lane, async () => {
      await lane.runner.warmUp(program);
      lane.warmFor.add(program);
    });
  }

  async #occupy<T>(lane: Lane, work: () => Promise<T>): Promise<T> {
    lane.jobs++;
    try {
      return await work();
    } finally {
      lane.jobs--;
      this.#hand();
    }
  }
}
