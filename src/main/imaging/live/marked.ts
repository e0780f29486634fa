import type { Overlay } from '../../../shared/frames.ts';
import { topic } from '../../core/actors/message.ts';
import type { Frame } from '../frame.ts';

/** A frame with what was found in it. The views of `deviceId` show it. */
export const MarkedFrames = topic<{ deviceId: string; frame: Frame; overlay: Overlay }>(
  'inspection.frames',
);
