// Draws the file camera's sample images with the simulated camera: npx node scripts/draw-samples.js
import { join } from 'node:path';
import sharp from 'sharp';
import { Scene } from '../src/main/extensions/cameras/simulated/scene.ts';

const samples = [
  { file: '1-flange.jpg', product: 'flange', defectPercent: 0 },
  { file: '2-gear.webp', product: 'gear', defectPercent: 0 },
  { file: '3-bracket.jpg', product: 'bracket', defectPercent: 0 },
  { file: '4-flange-defective.webp', product: 'flange', defectPercent: 100 },
  { file: '5-gear-defective.jpg', product: 'gear', defectPercent: 100 },
  { file: '6-bracket-backlit.png', product: 'bracket', defectPercent: 100, lighting: 'backlight' },
];
const camera = { binning: 2, offsetX: 0, offsetY: 0, exposureUs: 4400, gainDb: 0, frameNumber: 0 };
const [width, height] = [1224, 1024];

for (const [position, { file, ...subject }] of samples.entries()) {
  const data = new Uint8Array(width * height);
  const shot = { ...camera, seed: 7, position, lighting: 'ring', ...subject };
  new Scene().draw({ width, height, format: 'Mono8', data }, shot);
  await sharp(data, { raw: { width, height, channels: 1 } })
    .resize(816)
    .toColourspace('b-w')
    .toFile(join(import.meta.dirname, '../resources/samples', file));
}
