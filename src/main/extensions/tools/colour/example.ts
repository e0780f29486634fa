import type { Example } from './palette.ts';
import { hasHue, meanOf, type Rgb, type Shade, shadeOf } from './shade.ts';

/** If this much of a region has a hue, that is what is meant, and the rest is foil, glare or shadow. */
const HUED_SHARE = 0.25;
/** Hues within so many degrees of one another are taken for one colour. */
const HUE_SPAN = 30;
/** Without a hue, the same goes for brightnesses within so many grey levels. */
const BRIGHTNESS_SPAN = 50;

interface Spot {
  rgb: Rgb;
  shade: Shade;
}

/** The most spots whose values lie within one span. With a `period`, the values go round. */
function densest(spots: Spot[], measure: (spot: Spot) => number, span: number, period = 0): Spot[] {
  const sorted = spots
    .map((spot) => ({ spot, value: measure(spot) }))
    .sort((a, b) => a.value - b.value);
  const secondRound = period
    ? sorted.map(({ spot, value }) => ({ spot, value: value + period }))
    : [];
  const all = [...sorted, ...secondRound];
  let best = { from: 0, to: 0 };
  for (let from = 0, to = 0; from < sorted.length; from++) {
    while (to < all.length && all[to]!.value <= all[from]!.value + span) to++;
    if (to - from > best.to - best.from) best = { from, to };
  }
  return all.slice(best.from, best.to).map(({ spot }) => spot);
}

const hueOf = ({ shade }: Spot): number => (Math.atan2(shade.y, shade.x) * 180) / Math.PI;
const brightnessOf = ({ shade }: Spot): number => shade.brightness;
const rounded = (level: number): number => Math.min(255, Number(level.toFixed(1)));

/** Learns the colour that prevails among the spots of a region. */
export function exampleFrom(name: string, colours: Rgb[]): Example {
  const spots = colours.map((rgb) => ({ rgb, shade: shadeOf(...rgb) }));
  const hued = spots.filter(({ shade }) => hasHue(shade));
  const plain = spots.filter(({ shade }) => !hasHue(shade));
  const prevailing =
    hued.length >= HUED_SHARE * spots.length
      ? densest(hued, hueOf, HUE_SPAN, 360)
      : densest(plain, brightnessOf, BRIGHTNESS_SPAN);
  const levels = prevailing.map(brightnessOf).sort((a, b) => a - b);
  const levelAt = (share: number): number => rounded(levels[Math.floor(share * levels.length)]!);
  return {
    name,
    rgb: meanOf(prevailing.map(({ rgb }) => rgb)).map(rounded) as Rgb,
    darkest: levelAt(0.2),
    lightest: levelAt(0.8),
  };
}
