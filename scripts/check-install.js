// Installs Sightline as a user would, into empty folders, and runs it: npm run check-install [-- APP]
// APP is an unpacked Linux app, such as dist/linux-unpacked, to run in place of those installations.
// With --offline in place of APP, only the installation without a network is checked.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { packageFolder } from '../bin/pinned-node.js';
import { findOnPath } from './browser.js';
import { checkTools } from './check-tools.js';
import { buildIfStale, installIfStale } from './checkout.js';
import { loopbackOnly } from './isolation.js';

const scratch = mkdtempSync(join(tmpdir(), 'sightline-install-'));
// `npm run` hands down the checkout's own settings, which a user does not have.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(ignore_scripts|local_prefix))/.test(name),
  ),
);

// Nor does a user have the pinned Node, which it puts on the path.
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.startsWith(packageFolder))
  .join(delimiter);

/** @type {(cwd: string, ...args: string[]) => string} */
const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--loglevel=error'], { cwd, env, encoding: 'utf8' });

/** @type {(what: string, look: () => unknown) => Promise<unknown>} */
async function until(what, look) {
  for (const end = Date.now() + 120_000; Date.now() < end; await sleep(250)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`In two minutes there was no ${what}.`);
}

/** @type {(command: string, args: string[], look: (output: () => string) => Promise<void>) => Promise<void>} */
async function whileRunning(command, args, look) {
  const child = spawn(command, [...args, '--data', mkdtempSync(join(scratch, 'data-'))], { env });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  try {
    await look(() => output);
  } catch (error) {
    throw new Error(`${error.message}\n${output}`);
  } finally {
    child.kill('SIGTERM');
  }
  const [code] = await closed;
  if (code !== 0) throw new Error(`It stopped with exit code ${code}.\n${output}`);
}

const urlIn = (/** @type {string} */ output) => /^Sightline ready at (\S+)/m.exec(output)?.[1];

/** The page takes this title once the station has answered it. */
const hasWindow = () =>
  /"Sightline .+ Sightline"/.test(String(spawnSync('xwininfo', ['-root', '-tree']).stdout));

/** @type {(label: string, command: string) => Promise<void>} */
async function check(label, command) {
  await whileRunning(command, ['serve', '--port', '0'], async (output) => {
    const url = await until('ready line', () => urlIn(output()));
    const get = async (path) => (await fetch(`${url}${path}`)).text();
    await until('result of the demo', async () =>
      (await get('/api/v1/results')).includes('"pass"'),
    );
    for (const path of ['/', '/page/instructions'])
      if (!(await get(path)).includes('<html')) throw new Error(`${path} is no page.`);
    console.log(`${label}: serve runs the demo`);
  });
  if (!process.env.DISPLAY || !findOnPath('xwininfo'))
    throw new Error('The window cannot be checked. Use xvfb-run, and install x11-utils.');
  await whileRunning(command, ['--port', '0'], async (output) => {
    const shown = await until('window and no ready line', () => hasWindow() || urlIn(output()));
    if (shown === true) return console.log(`${label}: the window opens`);
    const [why] = output().match(/^.*(too old|so Sightline serves).*$/m) ?? [];
    console.log(`${label}: NO window of its own. ${why}`);
    if (!why?.includes('too old')) return;
    await whileRunning(command, ['panel', shown], () => until('panel', hasWindow));
    console.log(`${label}: the window opens as a panel`);
  });
}

/** @type {(name: string) => string} */
function emptyProject(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  return folder;
}

/**
 * Installs from npm's cache, with install scripts on, and runs the tools that a model or teaching
 * could make depend on a download. Both happen in a network that has only loopback.
 * @type {(tarball: string) => Promise<void>}
 */
async function checkOffline(tarball) {
  const isolated = loopbackOnly();
  if (!isolated) throw new Error('The check without a network needs Linux with unshare and ip.');
  // This fills the cache. No script runs, so none can leave a download for the next installation.
  npm(emptyProject('cache'), 'install', '--ignore-scripts', '--prefer-offline', tarball);

  const folder = emptyProject('offline');
  const [unshare, ...inside] = isolated;
  const install = ['npm', 'install', '--offline', '--ignore-scripts=false', '--loglevel=error'];
  execFileSync(unshare, [...inside, ...install, tarball], { cwd: folder, env });
  await checkTools([...isolated, join(folder, 'node_modules/.bin/sightline')], folder, env);
  console.log('offline: the tarball installs, surface finds a pit, and text reads print');
}

/** @type {(label: string, source: string) => Promise<void>} */
function installAndCheck(label, source) {
  const folder = emptyProject(label);
  npm(folder, 'install', source);
  return check(label, join(folder, 'node_modules/.bin/sightline'));
}

try {
  console.log(`On Node ${execFileSync('node', ['--version'], { env, encoding: 'utf8' }).trim()}`);
  const [given] = process.argv.slice(2);
  const isOfflineOnly = given === '--offline';
  const app = isOfflineOnly ? undefined : given;
  if (app) await check('app', resolve(app, 'resources/sightline/sightline'));
  else {
    installIfStale();
    buildIfStale();
    const tarball = npm(packageFolder, 'pack', '--pack-destination', scratch)
      .trim()
      .split('\n')
      .at(-1);
    await checkOffline(join(scratch, tarball));
    if (!isOfflineOnly) {
      await installAndCheck('tarball', join(scratch, tarball));
      await installAndCheck('git', `git+${pathToFileURL(packageFolder)}`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
