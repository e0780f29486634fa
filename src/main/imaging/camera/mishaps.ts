import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { Frame } from '../frame.ts';

/** Why a part has no image. */
export interface NoImage {
  cause: 'error' | 'timeout' | 'lost-frame';
  reason: Phrase;
  /** Of a lost frame, where its camera knows. */
  exposedAt?: number;
}

/** What a camera has for one part. */
export type Shot = { frame: Frame } | NoImage;

export const DAMAGED = phrase('reason.image-damaged', 'The image was damaged on its way');
export const NEVER_CAME = phrase('reason.image-missing', 'The image never came');
export const TOO_EARLY = phrase('reason.image-early', 'The image may be from before the trigger');
export const INTERRUPTED = phrase(
  'reason.camera-interrupted',
  'The camera was being set up, and may have missed the part',
);
export const CAMERA_GONE = phrase(
  'reason.camera-gone',
  'The camera went away before its image came',
);

export const PLC_HAS_TRIGGERS = phrase('line.plc-has-triggers', 'The PLC gives the triggers now.');

export const timedOut = (ms: number): Phrase =>
  phrase('reason.image-timeout', 'No image came within {ms} ms', { ms });

/** One for each frame that a camera has counted as lost. */
export function shotsOfLosses({ failed, missed }: { failed: number; missed: number }): NoImage[] {
  return Array.from({ length: failed + missed }, (_, at) => ({
    cause: 'lost-frame',
    reason: at < failed ? DAMAGED : NEVER_CAME,
  }));
}
