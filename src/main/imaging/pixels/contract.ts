import { token } from '../../core/services/token.ts';
import type { Frame, FrameOrigin } from '../frame.ts';
import type { RawImage } from './decode.ts';

/** Work on a camera's pixels, off the main thread. */
export interface Pixels {
  /**
   * A grey or RGB frame at the camera's full depth. An unknown format is refused by name. The bytes
   * are copied before it returns.
   */
  decode(raw: RawImage, origin?: FrameOrigin): Promise<Frame>;
}

export const Pixels = token<Pixels>('Pixels');
