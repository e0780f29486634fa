import * as blob from './blob.ts';
import * as brightness from './brightness.ts';
import * as caliper from './caliper.ts';
import * as code from './code.ts';
import * as difference from './difference.ts';
import * as locate from './locate.ts';

export const functions = { locate, blob, caliper, brightness, code, difference };
