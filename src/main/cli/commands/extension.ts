import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { StationError } from '../../../shared/errors.ts';
import { renamePatiently } from '../../core/files/rename.ts';
import { findInstallation } from '../../core/installation.ts';
import { installedNames, placeOf } from '../../core/installed/places.ts';
import { withClient } from '../client.ts';
import { stationOptions } from '../options.ts';
import { printable, printJson, printTable } from '../output.ts';

const NEXT_START = "from the station's next start";

async function create(folder: string, { name }: { name?: string }): Promise<void> {
  const { scaffold } = await import('../scaffold.ts');
  const made = await scaffold(resolve(folder), name, findInstallation());
  console.log(printable(`Wrote the extension ${made} to ${folder}.`));
  console.error(
    printable(
      `Next: "sightline extension test ${folder}", then "sightline extension install ${folder}".`,
    ),
  );
}

async function runTests(folder = '.'): Promise<void> {
  const { linkSightline } = await import('../scaffold.ts');
  await linkSightline(resolve(folder), findInstallation().packageFolder);
  process.exitCode =
    spawnSync(process.execPath, ['--test'], { cwd: folder, stdio: 'inherit' }).status === 0 ? 0 : 1;
}

async function install(
  source: string,
  { force }: { force?: boolean },
  command: Command,
): Promise<void> {
  const [{ unpack }, { extensionIn }] = await Promise.all([
    import('../../update/package.ts'),
    import('../../update/candidate.ts'),
  ]);
  const { dataFolder } = stationOptions(command);
  const staged = placeOf(dataFolder, String(process.pid), 'staged');
  try {
    if ((await unpack(resolve(source), staged)) !== 'extension')
      throw new StationError(
        'invalid_input',
        `${source} is Sightline itself. Use "sightline update".`,
      );
    const { name, version, replaces, check, switchTo } = await extensionIn(staged, {
      dataFolder,
      ...findInstallation(),
    });
    if (replaces && !force)
      throw new StationError(
        'conflict',
        `${name} ${replaces} is installed. Use "sightline update", or --force to replace it with no trial.`,
      );
    const problems = await check();
    if (problems.length > 0 && !force)
      throw new StationError(
        'conflict',
        [`${name} was not installed. --force installs it all the same.`, ...problems].join('\n- '),
      );
    for (const problem of problems) console.error(`Warning: ${printable(problem)}`);
    await switchTo();
    console.log(`Installed ${name} ${version}. It runs ${NEXT_START}.`);
  } finally {
    await rm(staged, { recursive: true, force: true });
  }
}

async function list({ json }: { json?: boolean }, command: Command): Promise<void> {
  const known = await withClient(command, (client) => client.call('extensions.list', {}));
  const present = await installedNames(stationOptions(command).dataFolder);
  const waiting = present.filter((name) => !known.some((other) => other.name === name));
  const all = [
    ...known.map((extension) =>
      present.includes(extension.name)
        ? extension
        : { ...extension, reason: `It is gone ${NEXT_START}.` },
    ),
    ...waiting.map((name) => ({
      name,
      version: '',
      state: 'waiting',
      reason: `It runs ${NEXT_START}.`,
    })),
  ];
  if (json) printJson(all);
  else
    printTable(
      ['NAME', 'VERSION', 'STATE', 'NOTE'],
      all.map(({ name, version, state, reason }) => [name, version, state, reason ?? '']),
    );
}

async function remove(
  name: string,
  { force }: { force?: boolean },
  command: Command,
): Promise<void> {
  const { dataFolder } = stationOptions(command);
  if (!(await installedNames(dataFolder)).includes(name))
    throw new StationError('not_found', `No extension named ${printable(name)} is installed.`);
  // With --force nothing is loaded, so that it also removes one that keeps the station from opening.
  const users = force
    ? []
    : await withClient(command, async (client) => {
        const { devices = [], tools = [] } =
          (await client.call('extensions.list', {})).find((other) => other.name === name)
            ?.provides ?? {};
        const recipes = await Promise.all(
          (await client.call('recipes.list', {})).map(({ id }) =>
            client.call('recipes.get', { id }),
          ),
        );
        const uses = ({ type, params }: { type: string; params: unknown }): boolean =>
          devices.includes(type) ||
          tools.some((tool) => JSON.stringify(params).includes(`"type":${JSON.stringify(tool)}`));
        return recipes
          .filter((recipe) => [...recipe.devices, ...recipe.committedDevices].some(uses))
          .map(({ title }) => `"${title}"`);
      });
  if (users.length > 0)
    throw new StationError(
      'conflict',
      printable(
        `${users.join(', ')} would no longer run. Add --force to remove ${name} all the same.`,
      ),
    );
  const kept = placeOf(dataFolder, name, 'removed');
  if (existsSync(kept)) await rm(kept, { recursive: true });
  await mkdir(dirname(kept), { recursive: true });
  await renamePatiently(placeOf(dataFolder, name, 'installed'), kept);
  console.log(printable(`Removed ${name}, ${NEXT_START}. Its files are in ${kept}.`));
}

export function addExtensionCommands(program: Command): void {
  const extension = program
    .command('extension')
    .description('write and install extensions, which are trusted code');
  extension
    .command('new <dir>')
    .description('write a working extension with a camera, a message, a route, a panel and a test')
    .option('--name <name>', "its name (default: the folder's)")
    .action(create);
  extension
    .command('test [dir]')
    .description("run its tests on Sightline's own Node")
    .action(runTests);
  extension
    .command('install <package>')
    .description('check a folder, .tgz or .zip, and copy it into the data folder')
    .option('--force', 'replace an installed version, and ignore findings')
    .action(install);
  extension
    .command('list')
    .description('list the installed extensions with their states')
    .option('--json', 'print JSON')
    .action(list);
  extension
    .command('remove <name>')
    .description('take one out of the data folder')
    .option('--force', 'also if recipes use it')
    .action(remove);
}
