import { z } from 'zod';
import { PlaceOutcome, ToolOutcome } from '../../shared/contract/inspection.ts';
import { PartResult } from '../../shared/contract/results.ts';
import { fieldProblems, phraseOfError, phraseOfProblems } from '../../shared/errors.ts';
import { Phrase } from '../../shared/phrase.ts';

/* A result can come from an extension, whose types nothing has checked. */

const Time = z.string().refine((time) => !Number.isNaN(Date.parse(time)));

const StoredTool = ToolOutcome.omit({
  pose: true,
  givenPose: true,
  instances: true,
  figures: true,
  ms: true,
  warnings: true,
}).extend({ places: z.array(PlaceOutcome.omit({ figures: true })).optional() });

const Sound = PartResult.omit({ shapes: true }).extend({
  time: Time,
  tools: z.array(StoredTool),
});

const name = z.string().catch('');
const text = z.string().nullable().catch(null);
const number = z.number().nullable().catch(null);
const flag = z.boolean().catch(false);
const wording = Phrase.optional().catch(undefined);

const MendedMeasurement = z.object({
  name,
  title: name,
  value: number,
  unit: name,
  min: number,
  max: number,
  pass: flag,
});

const MendedTool = z.object({
  id: name,
  name,
  pass: flag,
  reason: text,
  reasonPhrase: wording,
  measurements: z.array(MendedMeasurement).catch([]),
  text: z.string().optional().catch(undefined),
  reads: ToolOutcome.shape.reads.catch(undefined),
  places: StoredTool.shape.places.catch(undefined),
});

/** Takes any object. What is wrong in it is left empty, and a verdict in doubt is a reject. */
const Mended = z.object({
  pass: flag,
  cause: Sound.shape.cause.catch(null),
  reason: text,
  fault: text,
  reasonPhrase: wording,
  faultPhrase: wording,
  code: text,
  tools: z.array(MendedTool).catch([]),
  time: Time.catch(() => new Date().toISOString()),
  recipeId: name,
  revision: z.int().catch(0),
  draft: flag,
  deviceId: name,
  inspection: name,
  cycleMs: z.number().catch(0),
  partId: z.int().nullable().catch(null),
  sentText: z.string().optional().catch(undefined),
});

/** A copy that can be counted, handed to a thread and read back. `flaw` says why it lacks something. */
export function soundResultOf(given: PartResult): {
  result: Omit<PartResult, 'shapes'>;
  flaw?: Phrase;
} {
  try {
    // Throws for a phrase that contains itself, which the schema would copy.
    JSON.stringify([given.reasonPhrase, given.faultPhrase]);
    const { data, error } = Sound.safeParse(given);
    if (data) return { result: data };
    return { result: Mended.parse(given), flaw: phraseOfProblems(fieldProblems(error)) };
  } catch (error) {
    return { result: Mended.parse(withoutPhrases(given)), flaw: phraseOfError(error) };
  }
}

/** The English sentences stay. */
export function withoutPhrases<Result extends Omit<PartResult, 'shapes'>>(result: Result): Result {
  const tools = Array.isArray(result.tools) ? result.tools : [];
  return {
    ...result,
    reasonPhrase: undefined,
    faultPhrase: undefined,
    tools: tools.map((tool) => ({ ...tool, reasonPhrase: undefined })),
  };
}
