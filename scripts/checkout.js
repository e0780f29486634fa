// Brings a checkout to where it can run. Progress goes to stderr, as stdout is for results.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { packageFolder, pinnedNode } from '../bin/pinned-node.js';
import { writeFramework } from './framework.js';
import { awayFromNodeModules } from './reinstall.js';

/** @type {(...parts: string[]) => string} */
const inCheckout = (...parts) => join(packageFolder, ...parts);

/** @type {(node: string) => { cwd: string, env: NodeJS.ProcessEnv }} */
const placeFor = (node) => ({
  cwd: packageFolder,
  env: { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}` },
});

/**
 * Runs the pinned Node in the checkout.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function runNode(args, options = {}) {
  const node = pinnedNode();
  return spawnSync(node, args, { ...placeFor(node), stdio: 'inherit', ...options });
}

/**
 * The same in the background. `finish` waits for its end, and prints what it has written.
 * @type {(args: string[]) => { finish(): Promise<{ status: number | null }> }}
 */
export function startNode(args) {
  const node = pinnedNode();
  const file = inCheckout(`node_modules/.cache/output-${process.pid}.log`);
  mkdirSync(dirname(file), { recursive: true });
  const output = openSync(file, 'w');
  const exit = once(
    spawn(node, args, { ...placeFor(node), stdio: ['ignore', output, output] }),
    'exit',
  );
  return {
    async finish() {
      const [status] = await exit;
      await new Promise((written) => process.stdout.write(readFileSync(file), written));
      rmSync(file);
      return { status };
    },
  };
}

/**
 * Runs a tool of node_modules on the pinned Node.
 * @type {(script: string, args: string[], options?: object) => ReturnType<typeof runNode>}
 */
export function runTool(script, args, options) {
  return runNode([inCheckout('node_modules', script), ...args], options);
}

/** @type {(files: string[]) => string} */
function fingerprint(files) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(inCheckout(file)));
  return hash.digest('hex');
}

/**
 * Does the work unless the stamp shows that it was done for these very files.
 * @type {(stamp: string, files: string[], work: () => void) => void}
 */
function unlessDone(stamp, files, work) {
  const wanted = fingerprint(files);
  if (existsSync(inCheckout(stamp)) && readFileSync(inCheckout(stamp), 'utf8') === wanted) return;
  work();
  writeFileSync(inCheckout(stamp), wanted);
}

/** Whether npm's own record of node_modules has all that the lock file names for this platform. */
function isInstalled() {
  const record = inCheckout('node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const packagesOf = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;
  const installed = packagesOf(record);
  return Object.entries(packagesOf(inCheckout('package-lock.json'))).every(
    ([path, { version, optional }]) =>
      path === '' || (installed[path] ? installed[path].version === version : optional),
  );
}

export function installIfStale() {
  if (isInstalled()) return;
  console.error('Installing dependencies…');
  const { status } = awayFromNodeModules(packageFolder, (env) =>
    spawnSync('npm ci --ignore-scripts --include=dev --loglevel=error', {
      cwd: packageFolder,
      stdio: ['ignore', 2, 2],
      shell: true,
      env,
    }),
  );
  if (status !== 0) throw new Error('The dependencies could not be installed.');
}

export function buildIfStale() {
  const sources = ['src', 'bin', 'resources']
    .flatMap((folder) =>
      readdirSync(inCheckout(folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => !/^src.*\.(test|fixture)\./.test(file) && statSync(inCheckout(file)).isFile())
    .sort();
  unlessDone('out/.built', [...sources, 'electron.vite.config.ts', 'package-lock.json'], () => {
    console.error('Building…');
    rmSync(inCheckout('out/types'), { recursive: true, force: true });
    for (const [tool, ...args] of [
      ['electron-vite/bin/electron-vite.js', 'build'],
      ['typescript/bin/tsc', '-p', 'tsconfig.types.json'],
    ]) {
      const built = runTool(tool, args, { stdio: 'pipe' });
      if (built.status !== 0) throw new Error(`The build failed.\n${built.stdout}${built.stderr}`);
    }
    writeFramework(packageFolder);
  });
}
