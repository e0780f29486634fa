import bwip from 'bwip-js';
import { decode as decodeAny } from '../zxing.ts';

export async function decode(picture) {
  const codes = await decodeAny(picture, { formats: ['DataMatrix'], isPure: true });
  return codes.map((code) => code.text);
}

/** Rows by columns, and how many letters fit. */
const CAPACITY = {
  '10x10': 3,
  '12x12': 5,
  '14x14': 8,
  '16x16': 12,
  '18x18': 18,
  '22x22': 28,
  '26x26': 40,
  '32x32': 58,
  '48x48': 160,
  '8x18': 5,
  '8x32': 10,
  '12x26': 16,
  '16x48': 45,
};

/** How much a dot darkens or lightens, at a place given in radii from its centre. */
const SHAPES = {
  disc: () => 1,
  ring: (x, y) => (Math.hypot(x, y) > 0.5 ? 1 : 0),
  crescent: (x, y) => (Math.hypot(x - 0.5, y) > 0.8 ? 1 : 0),
  /** A dent lit from one side: a highlight and a shadow. */
  dent: (x) => Math.max(-1, Math.min(1, 2.5 * x)),
};

export function randomMark(random, given = {}) {
  const between = (low, high) => low + random() * (high - low);
  const oneOf = (list) => list[Math.floor(random() * list.length)];
  const mark = {
    size: oneOf(Object.keys(CAPACITY)),
    pitch: 4 * 4 ** random(),
    fill: between(0.6, 1),
    shape: oneOf(Object.keys(SHAPES)),
    angle: between(0, 2 * Math.PI),
    contrast: oneOf([-1, 1]) * between(60, 110),
    jitter: between(0, 0.08),
    squeeze: between(0.87, 1),
    perspective: between(-0.06, 0.06),
    mirrored: false,
    ...given,
  };
  const letters = Array.from({ length: CAPACITY[mark.size] }, () =>
    oneOf('ABCDEFGHKLMN0123456789'),
  );
  const side = Math.hypot(...mark.size.split('x').map(Number)) * mark.pitch;
  return { text: letters.join(''), room: Math.ceil(1.1 * side + 4 * mark.pitch), ...mark };
}

function stampDot(surface, centre, radius, { shape, contrast }) {
  for (let y = Math.floor(centre.y - radius); y <= centre.y + radius; y++) {
    for (let x = Math.floor(centre.x - radius); x <= centre.x + radius; x++) {
      for (let part = 0; part < 9; part++) {
        const u = (x + ((part % 3) + 0.5) / 3 - centre.x) / radius;
        const v = (y + (Math.floor(part / 3) + 0.5) / 3 - centre.y) / radius;
        if (u * u + v * v > 1) continue;
        surface.data[y * surface.width + x] += (contrast * SHAPES[shape](u, v)) / 9;
      }
    }
  }
}

export function stamp(surface, mark, middle, random) {
  const bcid = new Set(mark.size.split('x')).size === 1 ? 'datamatrix' : 'datamatrixrectangular';
  const [{ pixs, pixx, pixy }] = bwip.raw(bcid, mark.text, `version=${mark.size}`) as never[];
  const [cos, sin] = [Math.cos(mark.angle), Math.sin(mark.angle)];
  const shake = () => (2 * random() - 1) * mark.jitter;
  for (let at = 0; at < pixx * pixy; at++) {
    if (!pixs[at]) continue;
    const u = ((at % pixx) - (pixx - 1) / 2 + shake()) * (mark.mirrored ? -1 : 1);
    const v = Math.floor(at / pixx) - (pixy - 1) / 2 + shake();
    const pitch = mark.pitch / (1 + (mark.perspective * (u + v)) / (pixx / 2));
    const centre = {
      x: middle.x + pitch * (u * cos - v * sin),
      y: middle.y + pitch * (u * sin + v * cos) * mark.squeeze,
    };
    stampDot(surface, centre, (pitch * mark.fill * (1 + shake())) / 2, mark);
  }
}

/** Metal with brushed streaks and the grain of a casting, each up to so many grey levels. */
export function metal(width, height, random, { brushed = 0, cast = 0 } = {}) {
  const table = Float32Array.from({ length: 65_536 }, () => 2 * random() - 1);
  const smooth = (u, v) => {
    const [left, top] = [Math.floor(u), Math.floor(v)];
    const node = (x, y) => table[(x + 251 * y) & 65_535];
    const row = (y) => node(left, y) + (u - left) * (node(left + 1, y) - node(left, y));
    return row(top) + (v - top) * (row(top + 1) - row(top));
  };
  const angle = random() * Math.PI;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const data = new Float32Array(width * height).map((_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    const [u, v] = [x * cos + y * sin, y * cos - x * sin];
    return 128 + brushed * smooth(u / 60, v / 1.7) + cast * smooth(u / 3, v / 3);
  });
  return { width, height, data };
}

/** `shade` is the share of light lost from left to right; `blur` counts passes of a 1-2-1 filter. */
export function photograph(
  { width, height, data },
  random,
  { shade = 0, blur = 0, noise = 0 } = {},
) {
  let light = data;
  for (let pass = 0; pass < 2 * blur; pass++) {
    const [from, step] = [light, pass % 2 ? width : 1];
    light = from.map(
      (own, at) => ((from[at - step] ?? own) + 2 * own + (from[at + step] ?? own)) / 4,
    );
  }
  const grey = new Uint8ClampedArray(width * height).map((_, at) => {
    const grain = 2 * noise * (random() + random() + random() - 1.5);
    return light[at] * (1 - (shade * (at % width)) / width) + grain;
  });
  return { width, height, data: new Uint8Array(grey.buffer) };
}

/** One mark on metal, with faults of every kind at random up to `harshness`. */
export function randomScene(random, given = {}, harshness = 1) {
  const mark = randomMark(random, given);
  const upTo = (most) => random() * most * harshness;
  const surface = metal(mark.room, mark.room, random, { brushed: upTo(18), cast: upTo(12) });
  stamp(surface, mark, { x: mark.room / 2, y: mark.room / 2 }, random);
  const faults = { shade: random() / 2, blur: Math.round(upTo(mark.pitch / 5)), noise: upTo(6) };
  return { mark, faults, picture: photograph(surface, random, faults) };
}
