import { type Phrase, phrase } from '../../../shared/phrase.ts';

/* Why a trigger got no image. Each is the reason of a reject. */

export const DAMAGED = phrase('reason.image-damaged', 'The image was damaged on its way');
export const NEVER_CAME = phrase('reason.image-missing', 'The image never came');

export const timedOut = (ms: number): Phrase =>
  phrase('reason.image-timeout', 'No image came within {ms} ms', { ms });
