import {
  type Phrase,
  phrase,
  pixelFormats,
  StationError,
  type ToolInput,
  type ToolOutput,
} from '../../../sdk-worker.ts';
import { runsOutside, TOO_MUCH_LEFT_OUT } from '../pixels/exclusions.ts';
import { OUTSIDE } from '../pixels/grey.ts';
import { runsOf } from '../pixels/runs.ts';
import { UNTAUGHT } from '../pixels/taught.ts';
import type { ColourParams } from './definition.ts';
import { exampleFrom } from './example.ts';
import { confusable, type Target, targetFor, targetOf } from './matching.ts';
import { examplesIn, paletteOf } from './palette.ts';
import { distanceBetween, hasHue, hueShift, meanOf, type Rgb, shadeOf } from './shade.ts';
import { spotsIn } from './spots.ts';

/** In percent. Fringes and reflections give a region a little of many colours, which names none of them. */
const LEAST_NAMED_SHARE = 5;
/** For an example that is taught without a name while no colour is expected. */
const UNNAMED = 'good';

const MONO = phrase('colour.mono', 'The image has no colours. Set the camera to a colour format');
const NONE = phrase('colour.none', 'It has none of the taught colours');

function spotsOf(input: ToolInput<ColourParams>): { spots: Rgb[] } | { failure: Phrase } {
  const { image, params, pose } = input;
  if (pixelFormats[image.format].channels === 1) return { failure: MONO };
  const region = runsOf(params.region, pose, image);
  if (!region) return { failure: OUTSIDE.failure };
  const spots = spotsIn(image, runsOutside(region, params.exclude, pose));
  return spots.length > 0 ? { spots } : { failure: TOO_MUCH_LEFT_OUT.failure };
}

export function teach(input: ToolInput<ColourParams>): Uint8Array {
  const seen = spotsOf(input);
  if ('failure' in seen) throw new StationError('invalid_input', seen.failure);
  const name = input.exampleName ?? (input.params.expect?.trim().slice(0, 60) || UNNAMED);
  const earlier = input.taught ? examplesIn(input.taught.bytes) : [];
  return paletteOf([...earlier, exampleFrom(name, seen.spots)]);
}

/** The taught colour that has the most spots, with those spots. */
function prevailing(targets: Target[], spots: Rgb[]): { name: string; spots: Rgb[] } | undefined {
  const colours = new Map(targets.map(({ name }) => [name, { name, spots: [] as Rgb[] }]));
  for (const spot of spots) {
    const target = targetFor(targets, shadeOf(spot[0], spot[1], spot[2]));
    if (target) colours.get(target.name)?.spots.push(spot);
  }
  return [...colours.values()].sort((a, b) => b.spots.length - a.spots.length)[0];
}

/** How the mean of a colour's spots differs from the nearest of its examples. */
function deviationOf(examples: Target[], spots: Rgb[]): Record<string, number> {
  const mean = shadeOf(...meanOf(spots));
  const nearest = examples
    .map(({ shade }) => shade)
    .reduce((a, b) => (distanceBetween(b, mean) < distanceBetween(a, mean) ? b : a));
  return {
    distance: 100 * distanceBetween(nearest, mean),
    hue_shift: hasHue(nearest) ? hueShift(nearest, mean) : 0,
  };
}

function objectionTo(found: string, expected: string | undefined): Phrase | undefined {
  if (expected === undefined || found === expected) return undefined;
  if (found === '') return NONE;
  return phrase('colour.other', 'It is {found}, not {expected}', { found, expected });
}

function warningsOf(targets: Target[]): Phrase[] {
  const [one, other] = confusable(targets) ?? [];
  if (one === undefined || other === undefined) return [];
  return [
    phrase(
      'colour.alike',
      '{one} and {other} are so alike that the light may decide between them.',
      {
        one,
        other,
      },
    ),
  ];
}

/** Hue alone takes navy for blue, and the engineer should know when it does. */
function darknessOf(examples: Target[], spots: Rgb[]): Phrase[] {
  const [example] = examples;
  const mean = shadeOf(...meanOf(spots));
  if (!example || !examples.every((target) => target.isFarLighterThan(mean))) return [];
  return [
    phrase(
      'colour.darker',
      'It is much darker than the taught {name}. To refuse such a shade, switch on “Tell dark from light”.',
      { name: example.name },
    ),
  ];
}

export function run(input: ToolInput<ColourParams>): ToolOutput {
  const { params, taught } = input;
  const seen = spotsOf(input);
  if ('failure' in seen) return { measurements: {}, failure: seen.failure };
  if (!taught) return UNTAUGHT;
  const targets = examplesIn(taught.bytes).map((example) => targetOf(example, params));
  const { expect: expected } = params;
  if (expected !== undefined && !targets.some(({ name }) => name === expected)) {
    const failure = phrase(
      'colour.unknown',
      'The expected colour "{expected}" has not been taught',
      { expected },
    );
    return { measurements: {}, failure };
  }
  const { name = '', spots = [] } = prevailing(targets, seen.spots) ?? {};
  const share = (100 * spots.length) / seen.spots.length;
  const found = share >= LEAST_NAMED_SHARE ? name : '';
  const examples = targets.filter((target) => target.name === found);
  return {
    measurements: { share, ...(found !== '' && deviationOf(examples, spots)) },
    reads: [{ colour: found }],
    failure: objectionTo(found, expected),
    warnings: [...warningsOf(targets), ...darknessOf(examples, spots)],
  };
}
