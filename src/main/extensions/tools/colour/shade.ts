/**
 * A colour split into what the light changes and what it does not. Less light multiplies red, green
 * and blue by one factor, in linear as in gamma-coded images, and that moves only `brightness`.
 */
export interface Shade {
  /** Its place on the colour wheel. The direction is the hue, with red along x. Grey is at the middle. */
  x: number;
  y: number;
  /** How far from the middle it lies: 0 for grey, 1 for a pure colour. */
  saturation: number;
  /** Its strongest channel, from 0 to 255. */
  brightness: number;
}

export type Rgb = [red: number, green: number, blue: number];

/** A colour that is paler than this counts as white, grey or black: its hue is mostly that of the lamp. */
const LEAST_SATURATION = 0.15;
/** In grey levels. Channels that differ by less give a hue that is mostly noise. */
const LEAST_CHROMA = 12;

export function shadeOf(red: number, green: number, blue: number): Shade {
  const brightness = Math.max(red, green, blue);
  const chroma = brightness - Math.min(red, green, blue);
  if (chroma === 0) return { x: 0, y: 0, saturation: 0, brightness };
  const saturation = chroma / brightness;
  const x = red - (green + blue) / 2;
  const y = (Math.sqrt(3) / 2) * (green - blue);
  const scale = saturation / Math.sqrt(x * x + y * y);
  return { x: x * scale, y: y * scale, saturation, brightness };
}

/** How far its strongest and weakest channel are apart, in grey levels. */
export const chromaOf = ({ saturation, brightness }: Shade): number => saturation * brightness;

export const hasHue = (shade: Shade): boolean =>
  shade.saturation >= LEAST_SATURATION && chromaOf(shade) >= LEAST_CHROMA;

/** On the colour wheel, whose radius is 1. */
export const distanceBetween = (a: Shade, b: Shade): number =>
  Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** In degrees from -180 to 180. It is positive from red towards yellow. */
export const hueShift = (from: Shade, to: Shade): number =>
  (Math.atan2(from.x * to.y - from.y * to.x, from.x * to.x + from.y * to.y) * 180) / Math.PI;

export function meanOf(colours: Rgb[]): Rgb {
  const mean = (channel: 0 | 1 | 2): number =>
    colours.reduce((sum, colour) => sum + colour[channel], 0) / colours.length;
  return [mean(0), mean(1), mean(2)];
}
