import type { ColourParams } from './definition.ts';
import type { Example } from './palette.ts';
import { chromaOf, distanceBetween, hasHue, type Shade, shadeOf } from './shade.ts';

/** The factors by which a colour may be darker and lighter than its example. This keeps out only deep shadow. */
const ANY_LIGHT = { least: 0.2, most: Number.POSITIVE_INFINITY };
/** The same with `by_brightness`, which tells navy from blue. */
const SIMILAR_LIGHT = { least: 0.5, most: 1.5 };
/** Brightness is all that tells white, grey and black apart, so they get little more than 70 % needs. */
const LIGHT_WITHOUT_HUE = { least: 0.62, most: 1.2 };
/** Midway between full light and 70 %, as factors go. Of two examples of one hue, the nearer there wins. */
const USUAL_LIGHT = Math.sqrt(0.7);
/** What a factor of e in brightness counts for beside a distance on the wheel. Little, so that hue decides first. */
const LIGHT_WEIGHT = 0.1;
/** In grey levels: what noise may add to a channel. It matters only in the dark. */
const NOISE = 5;
/** A spot that is paler than this has no hue, however pale the example is. */
const LEAST_SATURATION = 0.1;
/** Pale colours lie close to grey, so an example without a hue gets this part of the distance. */
const GREY_TOLERANCE = 0.4;

/** An example, ready to be compared with. */
export interface Target {
  name: string;
  shade: Shade;
  /** Whether a spot is within the tolerances. */
  takes(spot: Shade): boolean;
  /** Whether `by_brightness` would refuse a spot as too dark. */
  isFarLighterThan(spot: Shade): boolean;
}

export function targetOf(example: Example, params: ColourParams): Target {
  const shade = shadeOf(...example.rgb);
  const tolerance = params.distance_tolerance / 100;
  const leastCosine = Math.cos((params.hue_tolerance * Math.PI) / 180);
  const leastSaturation = Math.max(LEAST_SATURATION, shade.saturation / 2);

  const isOfHue = (spot: Shade): boolean =>
    spot.x * shade.x + spot.y * shade.y >= leastCosine * spot.saturation * shade.saturation &&
    spot.saturation >= leastSaturation &&
    chromaOf(spot) > NOISE &&
    distanceBetween(spot, shade) <= tolerance;
  const isAsGrey = (spot: Shade): boolean =>
    distanceBetween(spot, shade) <=
    GREY_TOLERANCE * tolerance + NOISE / Math.min(spot.brightness, shade.brightness);

  const [isAlike, light] = hasHue(shade)
    ? [isOfHue, params.by_brightness ? SIMILAR_LIGHT : ANY_LIGHT]
    : [isAsGrey, LIGHT_WITHOUT_HUE];
  const darkest = example.darkest * light.least - NOISE;
  const lightest = example.lightest * light.most + NOISE;
  return {
    name: example.name,
    shade,
    takes: (spot) => spot.brightness >= darkest && spot.brightness <= lightest && isAlike(spot),
    isFarLighterThan: (spot) => spot.brightness < example.darkest * SIMILAR_LIGHT.least - NOISE,
  };
}

function remoteness({ shade }: Target, spot: Shade): number {
  const light = (spot.brightness + NOISE) / (USUAL_LIGHT * shade.brightness + NOISE);
  return distanceBetween(spot, shade) + LIGHT_WEIGHT * Math.abs(Math.log(light));
}

/** The nearest of the targets that take a spot. */
export function targetFor(targets: Target[], spot: Shade): Target | undefined {
  let nearest: Target | undefined;
  for (const target of targets) {
    if (!target.takes(spot)) continue;
    if (!nearest || remoteness(target, spot) < remoteness(nearest, spot)) nearest = target;
  }
  return nearest;
}

/** The names of two colours that less light would turn into one another, if there are such. */
export function confusable(targets: Target[]): [string, string] | undefined {
  for (const { name, shade } of targets) {
    for (const light of [1, 0.7]) {
      const found = targetFor(targets, { ...shade, brightness: light * shade.brightness });
      if (found && found.name !== name) return [name, found.name];
    }
  }
  return undefined;
}
