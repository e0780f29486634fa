import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { delimiter, dirname, join, sep } from 'node:path';

/**
 * Does work that deletes a checkout's node_modules, as `npm ci` does. `npm start` runs on the Node
 * in there, and Windows cannot delete a program that runs. It can move one, so that Node is parked
 * beside the folder, and the work gets an environment whose path does not lead to it.
 * @template Result
 * @param {string} checkout
 * @param {(env: NodeJS.ProcessEnv) => Result} work
 * @returns {Result}
 */
export function awayFromNodeModules(checkout, work) {
  const isInside = (/** @type {string} */ path) =>
    path.startsWith(join(checkout, 'node_modules') + sep);
  const env = { ...process.env };
  // Windows spells it Path.
  for (const name of Object.keys(env).filter((key) => key.toUpperCase() === 'PATH'))
    env[name] = env[name]
      ?.split(delimiter)
      .filter((path) => !isInside(path))
      .join(delimiter);
  if (!isInside(process.execPath)) return work(env);

  const parking = join(checkout, '.parked-node');
  const parked = join(parking, String(process.pid));
  mkdirSync(parking, { recursive: true });
  renameSync(process.execPath, parked);
  try {
    return work(env);
  } finally {
    // Work that has failed early may have left all else in its place.
    if (!existsSync(process.execPath) && existsSync(dirname(process.execPath)))
      renameSync(parked, process.execPath);
    try {
      rmSync(parking, { recursive: true, force: true });
    } catch {
      // Windows keeps it while this process runs. The next install deletes it.
    }
  }
}
