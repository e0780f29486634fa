import type { Cause, Measurement } from '../../shared/contract/inspection.ts';
import { type Phrase, phrase, phraseOf } from '../../shared/phrase.ts';
import type { MeasuredRun } from './measure.ts';
import { sharedParamsOf } from './params.ts';
import { breachOf, isMishap, MISHAPS, type Rejection, toolFailure } from './reasons.ts';
import { nameAt, repeatOf } from './sites.ts';
import { hasLostPart } from './step-run.ts';

export type Objection = Rejection & { cause: Cause };

const UNCALIBRATED = phrase(
  'reason.beyond-calibration',
  'It lies outside the calibrated area. Calibrate with the board shown there too',
);

/** The reason names the part and the place. The fault, by which rejects are counted, names only the tool. */
function worded({ step, site }: MeasuredRun, word: (tool: string) => Phrase): Rejection {
  return { reason: word(nameAt(step, site.choices)), fault: word(step.entry.name) };
}

/** Only for what the tool has seen: one that could not look, being untaught or outside the image, says so. */
function inOwnWords(run: MeasuredRun): Rejection | undefined {
  const words = sharedParamsOf(run.step.tool, run.step.entry).own_reason;
  if (!words || Object.keys(run.output.measurements).length === 0) return undefined;
  return worded(run, (tool) => phrase('reason.own', '{tool} {words}', { tool, words }));
}

function objectionToValue(run: MeasuredRun, breach: Measurement): Rejection {
  const { step, site, instance } = run;
  if (repeatOf(step) && breach.name === 'count' && breach.value === 0)
    return worded(run, (tool) => phrase('reason.empty', '{tool} is empty', { tool }));
  // The count of parts is of no one part.
  const isOfAll = instance && !Object.hasOwn(instance.measurements, breach.name);
  const choices = isOfAll ? site.choices.filter(({ owner }) => owner !== step) : site.choices;
  return {
    reason: breachOf(nameAt(step, choices), breach).reason,
    fault: breachOf(step.entry.name, breach).fault,
  };
}

/** Undefined if this run passes the part. */
export function objectionOf(run: MeasuredRun): Objection | undefined {
  const { output, mishap, measurements } = run;
  if (run.isBeyondCalibration)
    return { cause: 'tool', ...worded(run, (tool) => toolFailure(tool, UNCALIBRATED)) };
  if (output.failure !== undefined) {
    const failure = phraseOf(output.failure);
    const rejection = {
      reason: worded(run, (tool) => toolFailure(tool, failure)).reason,
      fault: toolFailure(run.step.entry.name, output.fault ?? failure),
    };
    if (mishap) return { cause: mishap, reason: rejection.reason, fault: MISHAPS[mishap] };
    return { cause: hasLostPart(run) ? 'not-located' : 'tool', ...(inOwnWords(run) ?? rejection) };
  }
  const breach = measurements.find(({ pass }) => !pass);
  return breach && { cause: 'limit', ...(inOwnWords(run) ?? objectionToValue(run, breach)) };
}

/** One for all the runs of a tool: the first, with how many other places failed. A mishap goes before all. */
export function objectionOverall(objections: Objection[]): Objection | undefined {
  const [first] = objections;
  const mishap = objections.find(({ cause }) => isMishap(cause));
  const more = new Set(objections.map(({ reason }) => reason.text)).size - 1;
  if (!first || mishap || more === 0) return mishap ?? first;
  const values = { reason: first.reason, more };
  return { ...first, reason: phrase('reason.more-places', '{reason} (and {more} more)', values) };
}
