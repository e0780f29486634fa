import { UNMOVED } from '../../sdk-worker.ts';
import { seededRandom } from '../cameras/simulated/noise.ts';
import { definitions } from './definitions.ts';
import { functions as shared } from './functions.ts';
import * as text from './text/tool.ts';

const functions = { ...shared, text };

const FINE = 8;

/** An image of `greyAt(x, y)`, averaged over each pixel as a sensor does, with noise of this deviation. */
export function drawn(width, height, greyAt, { noise = 0, seed = 1 } = {}) {
  const random = seededRandom(seed, 0);
  const data = new Uint8Array(width * height);
  for (let at = 0; at < data.length; at++) {
    const [x, y] = [at % width, Math.floor(at / width)];
    const corners = [greyAt(x, y), greyAt(x + 1, y), greyAt(x, y + 1), greyAt(x + 1, y + 1)];
    let grey = corners[0];
    if (corners.some((corner) => corner !== grey)) {
      grey = 0;
      for (let fine = 0; fine < FINE ** 2; fine++)
        grey +=
          greyAt(x + ((fine % FINE) + 0.5) / FINE, y + (Math.floor(fine / FINE) + 0.5) / FINE) /
          FINE ** 2;
    }
    const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    data[at] = Math.min(255, Math.max(0, Math.round(grey + noise * normal)));
  }
  return { width, height, format: 'Mono8', data };
}

let count = 0;

function inputOf(type, image, params, more) {
  const schema = definitions.find((tool) => tool.type === type).params;
  return {
    image,
    imageKey: String(++count),
    params: schema.parse(params),
    pose: UNMOVED,
    taught: null,
    ...more,
  };
}

export const run = (type, image, params = {}, more = {}) =>
  functions[type].run(inputOf(type, image, params, more));

export const teach = (type, image, params = {}, more = {}) => ({
  bytes: functions[type].teach(inputOf(type, image, params, more)),
  key: String(++count),
});
