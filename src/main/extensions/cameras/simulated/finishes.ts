import { length, mottle, streaks } from './noise.ts';

/** One point of a part's top. Lengths are in mm, in the part's own axes. */
export class Spot {
  // All start as fractions, so that the engine stores them as such from the first.
  x = 0.5;
  y = 0.5;
  /** The distance to the nearest edge; negative beside the part and in its holes. */
  inside = 0.5;
  /** Only its slope matters. */
  height = 0.5;
  /** The brightness where it is level: 1 just clips at the usual exposure. */
  tone = 0.5;
  /** Unit vector towards the brighter side of the ring light. */
  lightX = 0.5;
  lightY = 0.5;
  /** Differs from part to part, so that no two have the same tool marks. */
  grain = 0.5;
}

/** Concentric grooves mirror the light in two opposite fans. */
export function turned(x: number, y: number, radius: number, spot: Spot): number {
  const along = (x * spot.lightX + y * spot.lightY) / (radius + 1e-6);
  const wide = along * along;
  const fourth = wide * wide;
  const narrow = fourth * fourth * fourth;
  const across = (1 - wide) * (1 - wide);
  const sheen = 0.3 + 0.24 * fourth + 0.2 * narrow * narrow + 0.1 * across * across * across;
  const groove = radius + spot.grain;
  const marks = 0.11 * streaks(groove * 4.3) + 0.05 * streaks(groove * 1.1);
  const tearing = 0.05 * mottle(groove * 5, along * radius * 0.35);
  return sheen * (1 + 0.1 * along + marks + tearing + wear(x, y, spot));
}

const CUTTER_RADIUS = 31;
const STEP_OVER = 44;

/** A face mill leaves arcs, in lanes that it cut in opposite directions. */
export function milled(x: number, y: number, spot: Spot): number {
  const lane = Math.floor(y / STEP_OVER + 0.8);
  const sine = (y - (lane - 0.3) * STEP_OVER) / CUTTER_RADIUS;
  const cosine = Math.sqrt(1 - sine * sine) * (lane & 1 ? 1 : -1);
  const along = cosine * spot.lightX + sine * spot.lightY;
  const sheen = 0.47 + 0.2 * along * along * along * along;
  const cut = x - cosine * CUTTER_RADIUS + spot.grain + lane * 300;
  const backCut = x + cosine * CUTTER_RADIUS + spot.grain;
  const marks = 0.085 * streaks(cut * 3.6) + 0.04 * streaks(cut * 0.8);
  return sheen * (1 + marks + 0.035 * streaks(backCut * 3) + wear(x, y, spot));
}

/** The dull, grainy skin of a forging, or of a blasted face. */
export function blasted(x: number, y: number, spot: Spot): number {
  const grit = 0.2 * mottle(x * 3.3 + spot.grain, y * 3.3) + 0.08 * mottle(y * 1.2, x * 1.2);
  return 0.27 * (1 + grit + 2 * wear(x, y, spot));
}

/** Faint clouds of oil, and the metal's own speckle. */
function wear(x: number, y: number, { grain }: Spot): number {
  return 0.045 * mottle(x * 0.07 + grain, y * 0.07) + 0.03 * mottle(x * 4.1, y * 4.1 + grain);
}

/** Five columns of seven dots for each character, the top dot in the lowest bit. */
const DOTS: Record<string, number[]> = {
  '0': [0x3e, 0x41, 0x41, 0x41, 0x3e],
  '1': [0x00, 0x42, 0x7f, 0x40, 0x00],
  '2': [0x42, 0x61, 0x51, 0x49, 0x46],
  '4': [0x18, 0x14, 0x12, 0x7f, 0x10],
  '6': [0x3c, 0x4a, 0x49, 0x49, 0x30],
  B: [0x7f, 0x49, 0x49, 0x49, 0x36],
  D: [0x7f, 0x41, 0x41, 0x22, 0x1c],
  M: [0x7f, 0x02, 0x0c, 0x02, 0x7f],
  N: [0x7f, 0x04, 0x08, 0x10, 0x7f],
  P: [0x7f, 0x09, 0x09, 0x09, 0x06],
  Z: [0x61, 0x51, 0x49, 0x45, 0x43],
};
const DOT_PITCH = 0.75;

/** Returns what stamps the text, centred on (0, 0), into a spot as a dot-peen marker does. */
export function dotPeen(text: string): (x: number, y: number, spot: Spot) => void {
  const columns = [...text].flatMap((character) => [...(DOTS[character] ?? [0, 0, 0]), 0]);
  return (x, y, spot) => {
    const across = x / DOT_PITCH + columns.length / 2;
    const down = y / DOT_PITCH + 3.5;
    if (down < 0 || down >= 7 || across < 0 || across >= columns.length) return;
    if (((columns[across | 0] as number) & (1 << (down | 0))) === 0) return;
    const depth = Math.max(0, 0.58 - length((across % 1) - 0.5, (down % 1) - 0.5));
    spot.height -= 0.3 * depth;
    spot.tone *= Math.max(0.2, 1 - 3.5 * depth);
  };
}
