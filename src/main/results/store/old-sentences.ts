import type { ToolOutcome } from '../../../shared/contract/inspection.ts';
import { type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import { DAMAGED, NEVER_CAME, timedOut } from '../../imaging/camera/mishaps.ts';
import {
  breachOf,
  MISHAPS,
  NO_CAMERA,
  NO_TOOL,
  type Rejection,
  STOPPED,
  TOO_MANY_WAITING,
  toolFailure,
} from '../../inspection/reasons.ts';
import type { NumberedResult } from '../records.ts';

/* The first schema stored reasons as English sentences. This gives them the keys of today's. */

const KNOWN = new Map(
  [
    ...Object.values(MISHAPS),
    DAMAGED,
    NEVER_CAME,
    NO_CAMERA,
    NO_TOOL,
    STOPPED,
    TOO_MANY_WAITING,
    phrase('tool.beyond-taught', 'The region is beyond what was taught'),
    phrase('tool.code-mismatch', 'The code does not match'),
    phrase('tool.no-circle', 'No circle was found'),
    phrase('tool.no-code', 'No code was read'),
    phrase('tool.no-edge', 'No edge was found'),
    phrase('tool.not-located', 'The part was not located'),
    phrase('tool.region-outside', 'The region leaves the image'),
    phrase(
      'tool.too-little-contrast',
      'The region has too little contrast for an automatic threshold',
    ),
    phrase('tool.untaught', 'It has not been taught'),
  ].map((known) => [known.text, known]),
);

function recognised(sentence: string): Phrase {
  const ms = /^No image came within (\d+) ms$/.exec(sentence)?.[1];
  return ms ? timedOut(Number(ms)) : (KNOWN.get(sentence) ?? phraseOf(sentence));
}

function rejectionOf({ name, reason, measurements }: ToolOutcome): Rejection | undefined {
  if (reason === null) return undefined;
  const breached = measurements.find(({ pass }) => !pass);
  const breach = breached && breachOf(name, breached);
  if (breach?.reason.text === reason) return breach;
  const prefix = `${name}: `;
  const failure = reason.startsWith(prefix)
    ? toolFailure(name, recognised(reason.slice(prefix.length)))
    : phraseOf(reason);
  return { reason: failure, fault: failure };
}

/** Every sentence stays as it is. One that is not recognised becomes plain text. */
export function withPhrases(result: NumberedResult): NumberedResult {
  const rejections = result.tools.map(rejectionOf);
  const phraseFor = (field: keyof Rejection, sentence: string): Phrase =>
    rejections.find((rejection) => rejection?.[field].text === sentence)?.[field] ??
    recognised(sentence);
  return {
    ...result,
    ...(result.reason !== null && { reasonPhrase: phraseFor('reason', result.reason) }),
    ...(result.fault !== null && { faultPhrase: phraseFor('fault', result.fault) }),
    tools: result.tools.map((tool, at) => {
      const reasonPhrase = rejections[at]?.reason;
      return reasonPhrase ? { ...tool, reasonPhrase } : tool;
    }),
  };
}
