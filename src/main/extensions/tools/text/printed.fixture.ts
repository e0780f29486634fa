import { seededRandom } from '../../cameras/simulated/noise.ts';
import { FONTS } from './dot-fonts.fixture.ts';
import { blurred } from './pictures.ts';

/** Lengths are in dot pitches, but for `pitch` and `blur`, which are in pixels. Angles are in radians. */
const CLEAN = {
  font: 'plain',
  pitch: 4,
  widen: 1,
  dot: 0.9,
  jitter: 0,
  slant: 0,
  angle: 0,
  /** One over the radius of an arc. */
  bend: 0,
  lineGap: 3,
  margin: 3,
  blur: 0.6,
  ground: 200,
  ink: 40,
  shading: 0,
  mottle: 0,
  noise: 2,
  seed: 1,
};

function dotsOf(text, style, random) {
  const { glyphs, rows, strikes } = FONTS[style.font];
  const advance = 5.5 + strikes / 2;
  const lines = text.split('\n');
  const middle = (advance * Math.max(...lines.map((line) => line.length))) / 2;
  const dots = [];
  const print = (across, row, line) => {
    const shake = () => style.jitter * (2 * random() - 1);
    const x = style.widen * (across - middle) - style.slant * row + shake();
    const y = line * (rows + style.lineGap) + row + shake();
    if (style.bend === 0) return dots.push({ x, y });
    const radius = 1 / style.bend - y;
    dots.push({ x: radius * Math.sin(x * style.bend), y: -radius * Math.cos(x * style.bend) });
  };
  for (const [line, characters] of lines.entries())
    for (const [place, character] of [...characters].entries())
      for (const [column, bits] of (glyphs[character] ?? []).entries())
        for (let row = 0; row < rows; row++)
          for (let strike = 0; strike < strikes; strike++)
            if ((bits >> row) & 1) print(place * advance + column + strike / 2, row, line);
  const [cos, sin] = [Math.cos(style.angle), Math.sin(style.angle)];
  return dots.map(({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos }));
}

/** An image of the text as an ink-jet printer dots it. */
export function printed(text, given = {}) {
  const style = { ...CLEAN, ...given };
  const { pitch, margin } = style;
  const random = seededRandom(style.seed, 0);
  const dots = dotsOf(text, style, random);
  const [xs, ys] = [dots.map(({ x }) => x), dots.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - margin, Math.min(...ys) - margin];
  const width = Math.ceil(pitch * (Math.max(...xs) + margin - left));
  const height = Math.ceil(pitch * (Math.max(...ys) + margin - top));

  const cover = new Float32Array(width * height);
  for (const dot of dots) {
    const [x, y] = [pitch * (dot.x - left), pitch * (dot.y - top)];
    const radius = 0.5 * pitch * style.dot * (1 + style.jitter * (2 * random() - 1));
    for (let row = Math.floor(y - radius - 1); row < y + radius + 1; row++) {
      for (let column = Math.floor(x - radius - 1); column < x + radius + 1; column++) {
        const share = Math.min(1, radius + 0.5 - Math.hypot(column + 0.5 - x, row + 0.5 - y));
        cover[row * width + column] = Math.max(cover[row * width + column], share);
      }
    }
  }

  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  // The blur divides the deviation of white noise by about 7.
  const clouds = blurred(cover.map(normal), { width, height }, 2).map((value) => 7 * value);
  const greys = blurred(cover, { width, height }, style.blur).map((share, at) => {
    const ground = style.ground + style.mottle * clouds[at];
    const light = 1 - (style.shading * (at % width)) / width;
    return light * (ground + share * (style.ink - ground)) + style.noise * normal();
  });
  const data = new Uint8Array(Uint8ClampedArray.from(greys).buffer);
  return { width, height, format: 'Mono8', data };
}

/** In these `#` is any digit and `@` any of the capitals below. */
const FORMS = [
  '##/##/20##',
  '##.##.##',
  '20##-##-##',
  'EXP ##/20##',
  'LOT @####',
  'L##### ##:##',
  'BB ##.##.## @#',
  '@@###@',
];
const CAPITALS = 'ABCDEFGHKLMNPRSTUVXYZ';
const LOOK_ALIKES = '38 56 08 68 89 17 27 09 06 35 8B 5S 2Z 0D 6G EF PR MN HN UV CG .: ./ -.'.split(
  ' ',
);

function styleOf(random, seed) {
  const between = (least, most) => least + (most - least) * random();
  const contrast = between(60, 170);
  const dark = between(20, 230 - contrast);
  const [ink, ground] = random() < 0.7 ? [dark, dark + contrast] : [dark + contrast, dark];
  return {
    font: Object.keys(FONTS)[seed % Object.keys(FONTS).length],
    pitch: between(2.8, 7),
    widen: between(0.8, 1.25),
    dot: between(0.6, 1.2),
    jitter: between(0, 0.12),
    slant: between(-0.15, 0.2),
    angle: between(-0.05, 0.05),
    margin: between(2, 6),
    blur: between(0.4, 1.2),
    ground,
    ink,
    shading: between(0, 0.3),
    mottle: between(0, 5),
    noise: between(1, 6),
    seed,
  };
}

/** Half have a look-alike, a sixth any other digit, a sixth a gap, and a sixth close up over the gap. */
function spoilt(text, random) {
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const at = pick([...text].flatMap((character, place) => (character === ' ' ? [] : place)));
  const digit = pick('0123456789'.replace(text[at], '').replace(text[at] === 'O' ? '0' : '', ''));
  const pair = pick(LOOK_ALIKES.filter((both) => both.includes(text[at])));
  const alike = pair?.replace(text[at], '') ?? digit;
  return text.slice(0, at) + pick([alike, alike, alike, digit, ' ', '']) + text.slice(at + 1);
}

/** A date or a lot with its mask, the same with one character changed or missing, and a style to print both in. */
export function sampleLine(seed) {
  const random = seededRandom(seed, 1);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const form = pick(FORMS);
  const text = form.replace(/#/g, () => pick('0123456789')).replace(/@/g, () => pick(CAPITALS));
  const mask = form.replace(/[#\d]/g, '9').replace(/@/g, 'A');
  return { text, mask, wrong: spoilt(text, random), style: styleOf(random, seed) };
}
