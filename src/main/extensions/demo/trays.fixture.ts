import sharp from 'sharp';
import { mix, seededRandom } from '../cameras/simulated/noise.ts';

/* Draws trays of six chain links, each with two holes and a dot of paint. Lengths are in mm. */

export const TRAY = { width: 1000, height: 800, mmPerPixel: 0.14 };
export const PAINTS = { blue: '#2468c8', yellow: '#e0b420', red: '#c8322a' };

/** The middles of the six links, in reading order. */
export const NESTS = [24, 56, 88].flatMap((y) => [38, 102].map((x) => ({ x, y })));

const PLATE =
  'M-14-10C-7-10-5-7 0-7S7-10 14-10a10 10 0 0 1 0 20C7 10 5 7 0 7S-7 10-14 10a10 10 0 0 1 0-20Z';
const hole = (x) => `M${x - 4} 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0Z`;

function link({ x, y, angle, pitch, paint }) {
  const outline = `d="${PLATE}${hole(-14)}${hole(pitch - 14)}" fill-rule="evenodd"`;
  return `
    <g transform="translate(${x + 0.7} ${y + 0.9}) rotate(${angle})">
      <path ${outline} fill="#000" opacity="0.55" filter="url(#shadow)"/>
    </g>
    <g transform="translate(${x} ${y}) rotate(${angle})">
      <path ${outline} fill="url(#steel)" filter="url(#brushed)"/>
      <circle r="3.4" fill="${PAINTS[paint]}"/>
      <ellipse cx="-1.1" cy="-1.3" rx="0.8" ry="0.5" fill="#fff" opacity="0.55"/>
    </g>`;
}

const FINISHES = `
  <linearGradient id="steel" x2="1" y2="0.6">
    <stop stop-color="#c9ccd0"/><stop offset="0.45" stop-color="#9ea2a8"/><stop offset="1" stop-color="#bcc0c4"/>
  </linearGradient>
  <radialGradient id="lamp" r="0.75">
    <stop offset="0.4" stop-opacity="0"/><stop offset="1" stop-opacity="0.3"/>
  </radialGradient>
  <filter id="shadow" x="-0.2" y="-0.3" width="1.4" height="1.6"><feGaussianBlur stdDeviation="0.8"/></filter>
  <filter id="brushed">
    <feTurbulence type="fractalNoise" baseFrequency="0.08 2.2" numOctaves="2"/>
    <feColorMatrix values="0.5 0 0 0 0.65  0.5 0 0 0 0.65  0.5 0 0 0 0.65  0 0 0 0 1"/>
    <feComposite in2="SourceGraphic" operator="arithmetic" k1="1"/>
  </filter>`;

/**
 * A sharp pipeline. `changes` has what differs in a link, by its number, and null for one that is
 * missing. With the seed 0 the links lie exactly as they are taught.
 */
export function tray(seed, changes = {}) {
  const random = seededRandom(seed, 0);
  const within = (limit) => (seed === 0 ? 0 : mix(-limit, limit, random()));
  const links = NESTS.flatMap(({ x, y }, at) => {
    const lying = { x: x + within(3), y: y + within(1.5), angle: within(9) };
    const made = { pitch: 28 + within(0.06), paint: 'blue' };
    return changes[at + 1] === null ? [] : link({ ...lying, ...made, ...changes[at + 1] });
  });
  const { width, height, mmPerPixel } = TRAY;
  const svg = `
    <svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"
      viewBox="0 0 ${width * mmPerPixel} ${height * mmPerPixel}">
      ${FINISHES}
      <rect width="100%" height="100%" fill="#33373b"/>
      ${links.join('')}
      <rect width="100%" height="100%" fill="url(#lamp)"/>
      <rect width="100%" height="100%" opacity="${0.08 + within(0.08)}"/>
    </svg>`;
  return sharp(Buffer.from(svg)).removeAlpha().blur(0.7);
}

export async function imageOf(pipeline) {
  const { width, height } = TRAY;
  return { width, height, format: 'RGB8', data: new Uint8Array(await pipeline.raw().toBuffer()) };
}
