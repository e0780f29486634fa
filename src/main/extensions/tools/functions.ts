import * as blob from './blob/tool.ts';
import * as brightness from './brightness/tool.ts';
import * as caliper from './caliper/tool.ts';
import * as code from './code/tool.ts';
import * as colour from './colour/tool.ts';
import * as difference from './difference/tool.ts';
import * as edge from './edge/tool.ts';
import * as formula from './formula/tool.ts';
import * as geometry from './geometry/tool.ts';
import * as locate from './locate/tool.ts';
import * as surface from './surface/tool.ts';

export const functions = {
  locate,
  blob,
  caliper,
  edge,
  geometry,
  brightness,
  colour,
  code,
  difference,
  surface,
  formula,
};
