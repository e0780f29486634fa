import type { Region } from '../../../shared/frames.ts';
import { cutTo } from '../pixels/measure.ts';

interface Size {
  width: number;
  height: number;
}

/** A part of an image, and the size in pixels at which it is shown. */
export interface Cut extends Size {
  region: Region;
}

/** Cuts the region to the image, and fits it into the room without ever enlarging it. */
export function fitView(image: Size, wanted: Region | null, room: Size): Cut {
  const region = cutTo(image, wanted);
  const { width, height } = region;
  const scale = Math.min(1, room.width / width, room.height / height);
  return {
    region,
    width: Math.max(1, Math.round(width * scale)),
    height: Math.max(1, Math.round(height * scale)),
  };
}
