import bwip from 'bwip-js';
import { seededRandom } from '../../cameras/simulated/noise.ts';

/** A code's modules as rows of 0 and 1. Those of a 1D code are `barHeight` high. */
export function modulesOf(bcid, text, { barHeight = 20, ...options } = {}) {
  const [{ sbs, pixs, pixx }] = bwip.raw({ bcid, text, ...options });
  if (sbs) {
    const row = sbs.flatMap((width, at) => Array(Math.round(width)).fill(1 - (at % 2)));
    return Array(barHeight).fill(row);
  }
  const rows = Array.from({ length: pixs.length / pixx }, (_, at) =>
    pixs.slice(at * pixx, (at + 1) * pixx),
  );
  const rowHeight = { pdf417: 3, databarstackedomni: 6 }[bcid] ?? 1;
  return rows.flatMap((row) => Array(rowHeight).fill(row));
}

function blurred(levels, width, sigma) {
  const weights = [-2, -1, 0, 1, 2].map((offset) => Math.exp(-(offset ** 2) / (2 * sigma ** 2)));
  const total = weights.reduce((sum, weight) => sum + weight);
  const [far, near, own] = weights.map((weight) => weight / total);
  return [1, width].reduce((from, step) => {
    const to = from.slice();
    for (let at = 2 * step; at < from.length - 2 * step; at++) {
      const beside = from[at - step] + from[at + step];
      to[at] = own * from[at] + near * beside + far * (from[at - 2 * step] + from[at + 2 * step]);
    }
    return to;
  }, levels);
}

/** A photograph of a label. `size` and `blur` are in pixels, `spread` in modules and `tilt` in degrees. */
export function photographed(rows, look = {}) {
  const { size = 3, tilt = 0, spread = 0, blur = 0, noise = 0, seed = 1 } = look;
  const { ink = 30, paper = 220, margin = 12 } = look;
  const [cos, sin] = [Math.cos((tilt * Math.PI) / 180), Math.sin((tilt * Math.PI) / 180)];
  const [long, high] = [rows[0].length, rows.length];
  const side = (a, b) => Math.ceil(size * (a * Math.abs(cos) + b * Math.abs(sin)));
  const [width, height] = [side(long + 2 * margin, high + 8), side(high + 8, long + 2 * margin)];
  // Each row's share of ink from its left end, in twentieths of a module, gives a pixel's by subtraction.
  const sums = new Map();
  for (const row of new Set(rows)) {
    const sum = new Float32Array(20 * (long + 4));
    for (let at = 1; at < sum.length; at++) {
      const [left, right] = [-1, 1].map(
        (way) => row[Math.floor((at - 0.5) / 20 - 2 + (way * spread) / 2)] ?? 0,
      );
      sum[at] = sum[at - 1] + (spread > 0 ? left | right : left & right);
    }
    sums.set(row, sum);
  }
  const inks = rows.map((row) => sums.get(row));
  const half = Math.round(10 / size);
  let levels = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const dx = (x + 0.5 - width / 2) / size;
      const dy = (y + 0.5 - height / 2) / size;
      const u = dx * cos + dy * sin + long / 2;
      const v = dy * cos - dx * sin + high / 2;
      if (u < -1 || u > long + 1 || v < 0 || v >= high) continue;
      const at = Math.round(20 * (u + 2));
      levels[y * width + x] = (inks[v | 0][at + half] - inks[v | 0][at - half]) / (2 * half);
    }
  }
  if (blur > 0) levels = blurred(levels, width, blur);
  const random = seededRandom(seed);
  const data = new Uint8ClampedArray(levels.length);
  for (let at = 0; at < data.length; at++)
    data[at] = paper + (ink - paper) * levels[at] + noise * 2.45 * (random() - random());
  return { width, height, format: 'Mono8', data: new Uint8Array(data.buffer) };
}

export const label = (bcid, text, look = {}) =>
  photographed(modulesOf(bcid, text, { barHeight: look.barHeight }), look);

function withCheckDigit(digits) {
  const sum = [...digits]
    .reverse()
    .reduce((total, digit, at) => total + digit * (at % 2 ? 1 : 3), 0);
  return `${digits}${(10 - (sum % 10)) % 10}`;
}

/** For each symbology of bwip-js: a text to draw, what is read if that differs, and options. */
function textsBy(random) {
  const of = (alphabet, least, most = least) =>
    Array.from({ length: least + Math.floor(random() * (most - least + 1)) }, () =>
      alphabet.charAt(random() * alphabet.length),
    ).join('');
  const digits = (least, most) => of('0123456789', least, most);
  const words = () => of('ABCDEFGHKLMNPRSTXYZabcdxyz0123456789-./', 4, 10);
  const gtin = (first) => withCheckDigit(first + digits(12));
  const gs1 = (number, lot) => [
    `(01)${number}${lot && `(10)${lot}`}`,
    `01${number}${lot && `10${lot}`}`,
  ];
  return {
    code128: () => [words()],
    code39: () => [random() < 0.5 ? digits(6) : of('ABCDEFXYZ0123456789-./+$%', 4, 8)],
    code93: () => [of('ABCDEFXYZ0123456789-.', 4, 10), undefined, { includecheck: true }],
    ean13: () => [withCheckDigit(digits(12))],
    ean8: () => [withCheckDigit(digits(7))],
    upca: (text = withCheckDigit(digits(11))) => [text, `0${text}`],
    upce: (maker = digits(4) + of('123456789', 1), item = of('56789', 1)) => [
      `0${maker}${item}`,
      withCheckDigit(`00${maker}0000${item}`),
    ],
    interleaved2of5: () => [digits(2 * (3 + Math.floor(random() * 5)))],
    rationalizedCodabar: () => [`A${digits(4, 9)}B`],
    databaromni: () => gs1(gtin('0'), ''),
    databarlimited: () => gs1(gtin('1'), ''),
    databarexpanded: () => gs1(gtin('0'), digits(2)),
    'gs1-128': () => gs1(gtin('0'), digits(2)),
    datamatrix: () => [words()],
    qrcode: () => [words()],
    azteccode: () => [words()],
    pdf417: () => [words()],
  };
}

/** Labels of all symbologies in turn, from clean to unreadable. One in eight is light on dark. */
export function* randomLabels(seed, count, only) {
  const random = seededRandom(seed);
  const between = (least, most) => least + (most - least) * random();
  const kinds = Object.entries(textsBy(random)).filter(([bcid]) => only?.includes(bcid) ?? true);
  for (let at = 0; at < count; at++) {
    const [bcid, textOf] = kinds[at % kinds.length];
    const [drawn, text = drawn, options] = textOf();
    const rows = modulesOf(bcid, drawn, { ...options, barHeight: Math.round(between(12, 30)) });
    const greys = [between(20, 80), between(160, 235)];
    const [ink, paper] = random() < 1 / 8 ? greys.reverse() : greys;
    const isMatrix = rows[0] !== rows.at(-1);
    const look = {
      size: isMatrix ? between(2.5, 4) : between(1.7, 3),
      tilt: between(-25, 25) * random() + 90 * Math.floor(between(0, 4)),
      spread: between(-0.5, 0.5),
      blur: between(0.3, 1.2),
      noise: between(0, 10),
      ink,
      paper,
      seed: at,
    };
    yield { bcid, text, look, image: photographed(rows, look) };
  }
}
