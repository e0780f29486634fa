import type { Outcome } from '../../../shared/contract/inspection.ts';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { UNMOVED } from '../../../shared/poses.ts';
import type { Image } from '../../imaging/image.ts';
import { type Step, taughtFrom } from '../program.ts';
import type { ToolRunner } from '../run.ts';

/* Teaching that lasts for one call, as with `sightline inspect --teach`. */

/** A tool that keeps examples is taught whole folders, so its examples and its refusals name the file. */
export async function teachFile(
  runner: ToolRunner,
  step: Step,
  image: Image,
  { file, given }: { file: string; given: string | undefined },
): Promise<void> {
  const { keepsExamples } = step.tool;
  const exampleName = given ?? (keepsExamples && file);
  try {
    step.taught = taughtFrom(
      await runner.teach(step, image, UNMOVED, step.taught, { exampleName }),
    );
  } catch (error) {
    if (!keepsExamples) throw error;
    throw new StationError(
      StationError.from(error).code,
      phrase('examples.file-refused', '{file}: {reason}', { file, reason: phraseOfError(error) }),
    );
  }
}

/**
 * The outcome of one tool, with a warning for each of its examples that is unlike the rest. Whoever
 * teaches it for a single call has no other way to learn that a bad part lay among the good ones.
 */
export async function withOddOnesNamed(
  runner: ToolRunner,
  step: Step,
  outcome: Outcome,
): Promise<Outcome> {
  const examples = step.tool.keepsExamples ? await runner.examples(step) : [];
  const warnings = examples
    .filter(({ isOdd }) => isOdd)
    .map(({ name, score }) =>
      phrase(
        'examples.odd-one',
        '{name} is unlike the other taught images, with a score of {score}. Leave it out if that part was not good.',
        { name, score: Math.round(score ?? 0) },
      ),
    );
  if (warnings.length === 0) return outcome;
  const tools = outcome.tools.map((tool) => ({
    ...tool,
    warnings: [...(tool.warnings ?? []), ...warnings],
  }));
  return { ...outcome, tools };
}
