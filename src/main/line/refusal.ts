import { type HandshakeError, handshakeErrors } from '../../shared/contract/links.ts';
import { StationError } from '../../shared/errors.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';

const USUAL_WORDS: Record<string, Phrase> = {
  notEnabled: phrase('line.not-enabled', 'The link is not enabled.'),
  notRunning: phrase(
    'line.not-running',
    'The active recipe has no inspection, or not all of its devices are running.',
  ),
  busy: phrase('line.busy', 'The last trigger or change of recipe is not through yet.'),
  paused: phrase('line.paused', 'The inspection is paused.'),
};

/** A trigger or a change of recipe that the line has turned down. */
export class LineRefusal extends StationError {
  /** The name of the error, under which a link counts it. Later releases may add others. */
  readonly refusal:
    | 'notRunning'
    | 'busy'
    | 'paused'
    | 'unknownRecipe'
    | 'recipeRefused'
    | (string & {});
  /** The error code that a PLC is shown. */
  readonly number: number;

  constructor(refusal: LineRefusal['refusal'], words?: string | Phrase) {
    const code = refusal === 'unknownRecipe' ? 'not_found' : 'conflict';
    super(code, words ?? USUAL_WORDS[refusal] ?? refusal);
    this.refusal = refusal;
    this.number = handshakeErrors[refusal as HandshakeError] ?? handshakeErrors.notRunning;
  }
}
