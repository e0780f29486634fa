import { z } from 'zod';
import { Pose } from '../../shared/areas.ts';
import { ToolOutcome } from '../../shared/contract/inspection.ts';
import { fieldProblems, phraseOfProblems, StationError } from '../../shared/errors.ts';
import { ShownFigure } from '../../shared/figures.ts';
import { Phrase, phrase } from '../../shared/phrase.ts';
import { MOST_PLACES } from '../../shared/repeats.ts';
import type { Finding, ToolOutput } from './tool-worker.ts';

const NO_MEASUREMENTS = phrase('inspection.no-measurements', 'The tool gave no measurements.');

const Instances = z.object({
  instances: z
    .array(z.object({ measurements: z.object({}), pose: Pose.optional() }))
    .max(MOST_PLACES)
    .optional(),
});

/** A figure that is none, as one with no finite place, counts as not found. */
function withSoundFigures<Found extends Finding>(finding: Found): Found {
  if (!finding.figures) return finding;
  const sound = Object.entries(finding.figures).filter(
    ([, figure]) => ShownFigure.safeParse(figure).success,
  );
  return { ...finding, figures: Object.fromEntries(sound) };
}

/** A third party's tool may return anything, and what it returns is stored and sent on. */
export function soundOutputOf(output: ToolOutput): ToolOutput {
  if (typeof output?.measurements !== 'object' || output.measurements === null)
    throw new StationError('device_error', NO_MEASUREMENTS);
  const { error } = Instances.safeParse(output);
  if (error) {
    const problems = phraseOfProblems(fieldProblems(error));
    throw new StationError(
      'device_error',
      phrase('inspection.unsound-output', "The tool's answer cannot be used. {problems}", {
        problems,
      }),
    );
  }
  const { failure, text } = output;
  return {
    ...withSoundFigures(output),
    instances: output.instances?.map(withSoundFigures),
    failure:
      failure === undefined ? undefined : (Phrase.safeParse(failure).data ?? String(failure)),
    fault: Phrase.safeParse(output.fault).data,
    text: text === undefined || text === null ? undefined : String(text),
    reads: ToolOutcome.shape.reads.safeParse(output.reads).data,
    warnings: ToolOutcome.shape.warnings.safeParse(output.warnings).data,
  };
}
