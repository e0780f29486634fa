import { StationError } from '../../../shared/errors.ts';
import type { Image } from '../../imaging/image.ts';
import { judge } from '../judge.ts';
import { measure } from '../measure.ts';
import { objectionOf } from '../objections.ts';
import type { Program } from '../program.ts';
import { rulerFor } from '../ruler.ts';
import type { ToolRunner } from '../run.ts';
import type { Site } from '../sites.ts';
import { isLack, Wiring } from '../wiring.ts';
import { numbersOf } from './keys.ts';
import type { Pupil } from './pupil.ts';

/** The tools before the pupil, but for others of its kind, which are slow and place nothing. */
function leadUpTo({ program, step }: Pupil): Program {
  const earlier = program.steps.slice(0, program.steps.indexOf(step));
  return { ...program, steps: earlier.filter(({ tool }) => !tool.keepsExamples) };
}

/** Where the pupil would look in an image. Throws the reason if a part is not found, or is doubtful. */
export async function sitesIn(runner: ToolRunner, pupil: Pupil, image: Image): Promise<Site[]> {
  const ruler = rulerFor(pupil.program, image);
  if ('misfit' in ruler) throw new StationError('conflict', ruler.misfit);
  const runs = await runner.run(leadUpTo(pupil), image, ruler);
  for (const run of runs.filter(({ step, mishap }) => step.tool.locates || mishap)) {
    const objection = objectionOf(measure(run, ruler));
    if (objection) throw new StationError('conflict', objection.reason);
  }
  const wiring = new Wiring(pupil.program.steps, ruler);
  for (const [step, own] of Map.groupBy(runs, (run) => run.step)) wiring.add(step, own);
  const sites = wiring.sitesOf(pupil.step);
  if (isLack(sites)) throw new StationError('conflict', sites.lack);
  return sites;
}

/** Whether it passes, and its score, at each of the pupil's places. Empty if it has not run. */
export async function verdictsOn(
  runner: ToolRunner,
  pupil: Pupil,
  image: Image,
): Promise<{ at: number[]; pass: boolean; score: number | null }[]> {
  const earlier = leadUpTo(pupil);
  // A tool is often taught and tuned before it is put to use.
  const inUse = { ...pupil.step, entry: { ...pupil.step.entry, enabled: true } };
  const { tools } = await judge(runner, { ...earlier, steps: [...earlier.steps, inUse] }, image);
  const outcome = tools.find(({ id }) => id === inUse.id);
  if (!outcome) return [];
  const { places, pass, measurements } = outcome;
  if (places)
    return places.map(({ at, pass, values }) => ({ at, pass, score: values.score ?? null }));
  return [
    { at: [], pass, score: measurements.find(({ name }) => name === 'score')?.value ?? null },
  ];
}

/** Those of several sites that the pupil rejects. All of them, if it rejects none. */
export async function rejectedSitesIn(
  runner: ToolRunner,
  pupil: Pupil,
  image: Image,
): Promise<Site[]> {
  const sites = await sitesIn(runner, pupil, image);
  if (sites.length === 1) return sites;
  const verdicts = await verdictsOn(runner, pupil, image);
  const failed = new Set(verdicts.flatMap(({ at, pass }) => (pass ? [] : at.join())));
  const rejected = sites.filter((site) => failed.has(numbersOf(site).join()));
  return rejected.length > 0 ? rejected : sites;
}
