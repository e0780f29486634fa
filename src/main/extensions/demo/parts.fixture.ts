import { Scene } from '../cameras/simulated/scene.ts';

const scene = new Scene();

/** As the demo recipes set their cameras. */
export const EXPOSURES = { flange: 4000, gear: 4400, bracket: 4600 };

/** What the demo's camera sees of a part at rest. */
export function shoot(batch, number) {
  const data = new Uint8Array(new SharedArrayBuffer(1224 * 1024));
  const image = { width: 1224, height: 1024, format: 'Mono8', data };
  const optics = {
    lighting: 'ring',
    binning: 2,
    offsetX: 0,
    offsetY: 0,
    gainDb: 0,
    exposureUs: EXPOSURES[batch.product],
  };
  scene.draw(image, { ...batch, ...optics, position: number, frameNumber: number });
  return image;
}
