import type { Outcome } from '../../shared/contract/inspection.ts';
import { phraseOfError } from '../../shared/errors.ts';
import { token } from '../core/services/token.ts';
import type { Image } from '../imaging/image.ts';
import { decide } from './decide.ts';
import { measure } from './measure.ts';
import type { Program } from './program.ts';
import { unjudged } from './reasons.ts';
import { rulerFor } from './ruler.ts';
import type { ToolRunner } from './run.ts';
import type { PartFacts } from './tool-worker.ts';

/** Never rejects: whatever goes wrong is a reject. */
export async function judge(
  runner: Pick<ToolRunner, 'run'>,
  program: Program,
  image: Image,
  part: PartFacts = { time: Date.now() },
): Promise<Outcome> {
  try {
    const ruler = rulerFor(program, image);
    if ('misfit' in ruler) return unjudged('error', ruler.misfit);
    const runs = await runner.run(program, image, ruler, part);
    return decide(runs.map((run) => measure(run, ruler)));
  } catch (error) {
    // A third party's tool may return anything.
    return unjudged('error', phraseOfError(error));
  }
}

/** Setting up has threads of its own, so that a trial never stands in front of a part. */
export const Runners = token<{ line: Pick<ToolRunner, 'run' | 'warmUp'>; bench: ToolRunner }>(
  'ToolRunners',
);
