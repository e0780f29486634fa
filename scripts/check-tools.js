// Has an installed Sightline run `surface` and `text` on images that are drawn here.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import sharp from 'sharp';

const GOOD_PARTS = 12;
const PRINTED = '2047';
/** Strokes in a box of 20 x 36, so that no font is needed. */
const STROKES = {
  2: 'M1 8C2 -3 20 -3 19 10C18 18 6 26 1 36H20',
  0: 'M10 0C-3 0 -3 36 10 36C23 36 23 0 10 0Z',
  4: 'M15 36V0L0 25H21',
  7: 'M0 0H20L7 36',
};

/** @type {(file: string, content: string) => Promise<string>} */
async function draw(file, content) {
  const size = { width: 200, height: 100 };
  const svg = `<svg viewBox="0 0 200 100" width="200" height="100">${content}</svg>`;
  const noise = { type: 'gaussian', mean: 180, sigma: 4 };
  await sharp({ create: { ...size, channels: 3, background: 'grey', noise } })
    .composite([{ input: Buffer.from(svg) }])
    .toFile(file);
  return file;
}

/**
 * `command` is the words that start Sightline. Throws unless both tools judge rightly.
 * @type {(command: string[], folder: string, env: NodeJS.ProcessEnv) => Promise<void>}
 */
export async function checkTools([program, ...words], folder, env) {
  const inspect = (/** @type {string[]} */ ...args) => {
    const all = [...words, 'inspect', '--json', '--data', join(folder, 'data'), ...args];
    const lines = execFileSync(program, all, { env, encoding: 'utf8' }).trim().split('\n');
    return lines.map((line) => JSON.parse(line));
  };

  const teaching = [];
  for (let part = 0; part < GOOD_PARTS; part++)
    teaching.push('--teach', await draw(join(folder, `good-${part}.png`), ''));
  const pitted = await draw(join(folder, 'pitted.png'), '<circle cx="80" cy="50" r="9"/>');
  const [good, bad] = inspect('--tool', 'surface', ...teaching, teaching[1], pitted);
  if (!good.pass || bad.pass || !(bad.count > 0))
    throw new Error(`surface judged a good and a pitted part as ${JSON.stringify([good, bad])}`);

  const digits = [...PRINTED].map(
    (digit, at) => `<path transform="translate(${42 + 32 * at} 32)" d="${STROKES[digit]}"/>`,
  );
  const print = `<g fill="none" stroke="black" stroke-width="4">${digits.join('')}</g>`;
  const [read] = inspect('--tool', 'text', await draw(join(folder, 'print.png'), print));
  if (!read.pass || read.text !== PRINTED)
    throw new Error(`text read ${PRINTED} as ${JSON.stringify(read)}`);
}
