// What the simulated camera's frames cost on one core: npx node bench/simulated-camera.ts
import { cpus } from 'node:os';
import { SENSOR } from '../src/main/extensions/cameras/simulated/parts.ts';
import { type ProductName, products } from '../src/main/extensions/cameras/simulated/products.ts';
import { Scene, type Shot } from '../src/main/extensions/cameras/simulated/scene.ts';

/** Three parts at 30 frames/s and the usual 4 s a part, with the time to draw each new one. */
const FRAMES = 360;
const FRAMES_A_PART = 120;

/** The thread's own time, so that other work on the machine does not count. */
function cpuMsOf(work: () => void): number {
  const before = process.threadCpuUsage();
  work();
  const { user, system } = process.threadCpuUsage(before);
  return (user + system) / 1000;
}

function measure(scene: Scene, product: ProductName, binning: number): object {
  const [width, height] = [SENSOR.width / binning, SENSOR.height / binning];
  const data = new Uint8Array(new SharedArrayBuffer(width * height));
  const draw = (frameNumber: number): void => {
    const shot: Shot = {
      product,
      seed: 1,
      defectPercent: 10,
      lighting: 'ring',
      binning,
      frameNumber,
      offsetX: 0,
      offsetY: 0,
      exposureUs: 4000,
      gainDb: 0,
      position: frameNumber / FRAMES_A_PART,
    };
    scene.draw({ width, height, format: 'Mono8', data }, shot);
  };
  const firstMs = cpuMsOf(() => draw(0));
  const allMs = cpuMsOf(() => {
    for (let frame = 1; frame <= FRAMES; frame++) draw(frame);
  });
  return {
    product,
    size: `${width} x ${height}`,
    'first frame, ms': Math.round(firstMs),
    'ms a frame': Number((allMs / FRAMES).toFixed(1)),
    'frames/s': Math.round((1000 * FRAMES) / allMs),
  };
}

const scene = new Scene();
const names = Object.keys(products) as ProductName[];
console.log(`${cpus()[0]?.model}, Node ${process.version}`);
console.table([2, 1].flatMap((binning) => names.map((name) => measure(scene, name, binning))));
