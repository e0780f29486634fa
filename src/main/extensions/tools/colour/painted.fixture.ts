import { seededRandom } from '../../cameras/simulated/noise.ts';
import { teach } from '../drawn.fixture.ts';

/** An image of `colourAt(x, y)`, which gives red, green and blue. */
export function painted(colourAt, width = 40, height = 40) {
  const data = new Uint8Array(3 * width * height);
  for (let at = 0; at < width * height; at++)
    data.set(colourAt(at % width, Math.floor(at / width)), 3 * at);
  return { width, height, format: 'RGB8', data };
}

export const plain = (colour) => painted(() => colour);

const decoded = (v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4);
const encoded = (v) => (v <= 0.0031308 ? 12.92 * v : 1.055 * v ** (1 / 2.4) - 0.055);

/** The image in `light` times the light, as a linear or an sRGB camera takes it, with noise of this deviation. */
export function relit(image, { light = 1, coding = 'linear', noise = 0, seed = 1 }) {
  const random = seededRandom(seed, 0);
  const levels = Array.from({ length: 256 }, (_, level) =>
    coding === 'linear' ? light * level : 255 * encoded(light * decoded(level / 255)),
  );
  const data = new Uint8ClampedArray(image.data.length);
  for (let at = 0; at < data.length; at++)
    data[at] = levels[image.data[at]] + 2 * noise * (random() + random() + random() - 1.5);
  return { ...image, data: new Uint8Array(data.buffer) };
}

/** Teaches each colour by its name from an image of nothing else. */
export const paletteOf = (colours) =>
  Object.entries(colours).reduce(
    (taught, [exampleName, colour]) => teach('colour', plain(colour), {}, { taught, exampleName }),
    null,
  );
