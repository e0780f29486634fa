import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { pinnedNode } from '../../bin/pinned-node.js';
import { exportsOf } from './exports.js';

/**
 * All that a program can name in a built checkout, as sorted lines that each state one fact.
 * `builtIn` does not list its aliases, so it is asked for each name in the lines of `released`.
 */
export async function surfaceOf(checkout, released = []) {
  const names = released.flatMap((line) => /^builtIn (.+)/.exec(line)?.[1] ?? []);
  const words = [join(import.meta.dirname, 'print-station.js'), checkout, ...names];
  const { stdout } = await promisify(execFile)(pinnedNode(), words, { maxBuffer: 2 ** 26 });
  return [...new Set([...JSON.parse(stdout), ...exportsOf(checkout)])].sort();
}
