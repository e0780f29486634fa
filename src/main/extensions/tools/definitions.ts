import { blob } from './blob/definition.ts';
import { brightness } from './brightness/definition.ts';
import { caliper } from './caliper/definition.ts';
import { code } from './code/definition.ts';
import { colour } from './colour/definition.ts';
import { difference } from './difference/definition.ts';
import { edge } from './edge/definition.ts';
import { formula } from './formula/definition.ts';
import { geometry } from './geometry/definition.ts';
import { locate } from './locate/definition.ts';
import { surface } from './surface/definition.ts';
import { text } from './text/definition.ts';

export const definitions = [
  locate,
  blob,
  caliper,
  edge,
  geometry,
  brightness,
  colour,
  code,
  text,
  difference,
  surface,
  formula,
];
