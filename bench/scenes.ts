import { SENSOR } from '../src/main/extensions/cameras/simulated/parts.ts';
import { Scene } from '../src/main/extensions/cameras/simulated/scene.ts';
import type { Image } from '../src/main/imaging/image.ts';

export const TWO_MEGAPIXELS = { width: 1920, height: 1080 };
export const FIVE_MEGAPIXELS = { width: SENSOR.width, height: SENSOR.height };

const scene = new Scene();

/** The demo's flange, with its texture and the sensor's noise, which is new in each frame. */
export function flangeImage(
  { width, height }: { width: number; height: number },
  { frameNumber = 0, shift = 0 } = {},
): Image {
  const data = new Uint8Array(new SharedArrayBuffer(width * height));
  const image = { width, height, format: 'Mono8', data } as const;
  scene.draw(image, {
    product: 'flange',
    seed: 1,
    defectPercent: 0,
    lighting: 'ring',
    binning: 1,
    exposureUs: 4000,
    gainDb: 0,
    position: 1,
    frameNumber,
    offsetX: (SENSOR.width - width) / 2 + shift,
    offsetY: (SENSOR.height - height) / 2 + shift,
  });
  return image;
}
