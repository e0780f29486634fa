// The parts that the gate camera is shown: a notched plate with a hole and a printed code.
import bwip from 'bwip-js';

const [WIDTH, HEIGHT] = [192, 128];
export const HOLE = { x: 70, y: 70, radius: 12 };

const LOOKS = {
  good: {},
  shifted: { shift: 5, code: 'LOT-8' },
  wide: { radius: 14 },
  narrow: { radius: 10 },
  blind: { radius: 0 },
  stained: { stained: true },
  dim: { grey: 110 },
  'dim-and-wide': { grey: 110, radius: 14 },
  absent: { grey: 30, radius: 0, code: null },
  silent: { fault: 'silent' },
  damaged: { fault: 'damaged' },
};

/** What `PUT /api/gate/scene` takes. */
export function plate(look) {
  const { shift = 0, radius = HOLE.radius, grey = 170, code = 'LOT-7', ...more } = LOOKS[look];
  const [symbol] = code ? bwip.raw('datamatrix', code, {}) : [];
  const isInk = (x, y) => {
    const [column, row] = [Math.floor((x - 110) / 3), Math.floor((y - 56) / 3)];
    return column >= 0 && column < symbol?.pixx && symbol.pixs[row * symbol.pixx + column] === 1;
  };
  const greyAt = (x, y) => {
    const onPlate = x >= 30 && x < 160 && y >= 20 && y < 108 && !(x >= 135 && y < 40);
    const inHole = Math.hypot(x + 0.5 - HOLE.x, y + 0.5 - HOLE.y) < radius;
    const inStain = more.stained && x >= 50 && x < 62 && y >= 32 && y < 42;
    return onPlate && !inHole && !inStain && !isInk(x, y) ? grey : 30;
  };
  const pixels = Buffer.alloc(WIDTH * HEIGHT);
  for (let at = 0; at < pixels.length; at++)
    pixels[at] = greyAt((at % WIDTH) - shift, Math.floor(at / WIDTH));
  return { width: WIDTH, height: HEIGHT, pixels: pixels.toString('base64'), fault: more.fault };
}
