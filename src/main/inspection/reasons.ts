import type { Cause, Measurement, Outcome } from '../../shared/contract/inspection.ts';
import { type Phrase, phrase, phraseOf } from '../../shared/phrase.ts';

/** Why a part is rejected. */
export interface Rejection {
  /** Of this very part, such as `Bore diameter 12.31 mm, limit 12.20`. */
  reason: Phrase;
  /** The same for all parts that fail in this way, such as `Bore diameter too high`. */
  fault: Phrase;
}

/** The causes with which a part could not be judged at all. */
export type Mishap = Extract<Cause, 'error' | 'timeout' | 'lost-frame' | 'overrun'>;

export const MISHAPS: Record<Mishap, Phrase> = {
  error: phrase('fault.error', 'Error'),
  timeout: phrase('fault.timeout', 'Timeout'),
  'lost-frame': phrase('fault.lost-frame', 'Image lost'),
  overrun: phrase('fault.overrun', 'Overrun'),
};

export const isMishap = (cause: string | null): cause is Mishap =>
  cause !== null && Object.hasOwn(MISHAPS, cause);

export const NO_TOOL = phrase('reason.no-tool', 'No tool is set up');
export const NO_CAMERA = phrase('reason.no-camera', 'The inspection has no camera');
export const CAMERA_CHANGING = phrase(
  'reason.camera-changing',
  'The camera was taking new settings',
);
export const STOPPED = phrase('reason.stopped', 'The inspection was stopped');
export const TOO_MANY_WAITING = phrase('reason.overrun', 'Overrun: too many parts were waiting');

/** The fields of an outcome that say why it is a reject. */
export function rejectedFor(
  cause: Cause,
  { reason, fault }: Rejection,
): Pick<Outcome, 'pass' | 'cause' | 'reason' | 'reasonPhrase' | 'fault' | 'faultPhrase'> {
  return {
    pass: false,
    cause,
    reason: reason.text,
    reasonPhrase: reason,
    fault: fault.text,
    faultPhrase: fault,
  };
}

/** For a part that could not be judged. */
export function unjudged(cause: Mishap, reason: Phrase): Outcome {
  const verdict = rejectedFor(cause, { reason, fault: MISHAPS[cause] });
  return { ...verdict, code: null, tools: [], shapes: [] };
}

/** A tool has said that the part fails, or has itself failed. */
export function toolFailure(tool: string, failure: Phrase): Phrase {
  return phrase('reason.tool', '{tool}: {failure}', { tool, failure });
}

/** As many as it takes to tell the value from its limit. */
function decimalsBetween(value: number, limit: number): number {
  let decimals = Number.isInteger(value) && Number.isInteger(limit) ? 0 : 2;
  while (decimals < 6 && value.toFixed(decimals) === limit.toFixed(decimals)) decimals++;
  return decimals;
}

/** For a measurement that has not passed. */
export function breachOf(tool: string, { title, value, unit, min, max }: Measurement): Rejection {
  const measurement = phraseOf(title.charAt(0).toLowerCase() + title.slice(1));
  const what = { tool, measurement };
  if (value === null) {
    const missing = phrase('fault.not-measured', '{tool} {measurement} not measured', what);
    return { reason: missing, fault: missing };
  }
  const isLow = value < (min ?? -Infinity);
  const limit = (isLow ? min : max) ?? 0;
  const numbers = { ...what, value, limit, decimals: decimalsBetween(value, limit) };
  return {
    reason: unit
      ? phrase('reason.limit', '{tool} {measurement} {value} {unit}, limit {limit}', {
          ...numbers,
          unit,
        })
      : phrase('reason.limit-no-unit', '{tool} {measurement} {value}, limit {limit}', numbers),
    fault: isLow
      ? phrase('fault.too-low', '{tool} {measurement} too low', what)
      : phrase('fault.too-high', '{tool} {measurement} too high', what),
  };
}
