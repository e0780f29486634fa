import { existsSync } from 'node:fs';
import { cp, mkdir, readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { satisfies } from 'semver';
import { StationError } from '../../shared/errors.ts';
import type { Environment } from '../core/environment.ts';
import { writeDurably } from '../core/files/durable.ts';
import { removePatiently, renamePatiently } from '../core/files/rename.ts';
import { firstInstallation } from '../core/installation.ts';
import { readManifest } from '../core/installed/manifest.ts';
import { extensionsFolder, placeOf, swapIn } from '../core/installed/places.ts';
import { checkInstallation } from '../integrity/checks/files.ts';
import { compatibilityOf } from '../integrity/compatibility.ts';
import { judge } from '../integrity/findings.ts';
import { readFramework } from '../integrity/framework.ts';
import { describeFinding } from '../integrity/report.ts';
import { examine } from '../integrity/validate.ts';
import { flushTree } from './package.ts';
import type { Trial } from './trial.ts';

/** One version of an extension or of Sightline, which is not the one in use. */
export interface Candidate {
  /** The extension's, or `sightline`. */
  name: string;
  version: string;
  /** Of the one in use, if there is one. */
  replaces: string | undefined;
  /** Integrity and compatibility, as sentences. Empty if all is well. */
  check(): Promise<string[]>;
  /** Puts it where it will run from, beside the one in use. */
  stage(): Promise<Pick<Trial, 'packageFolder' | 'prepare' | 'review'>>;
  /** The one step after which it is the one in use. */
  switchTo(): Promise<void>;
}

async function checkExtension(
  folder: string,
  { packageFolder, version }: Environment,
): Promise<string[]> {
  // The package's own thresholds do not count: it cannot vouch for itself.
  const framework = await readFramework(packageFolder);
  const examined = await examine(folder, framework);
  const { passed, findings } = judge(examined.findings, framework.thresholds, false);
  const breaks = compatibilityOf(examined, version, version).flatMap(({ notes }) =>
    notes.map(({ problem, advice }) => `${problem} ${advice}`),
  );
  return passed
    ? breaks
    : findings.map(
        (finding) =>
          describeFinding({ ...finding, file: finding.file.slice(folder.length + 1) }, false)[0] ??
          '',
      );
}

export async function extensionIn(folder: string, environment: Environment): Promise<Candidate> {
  const { dataFolder, packageFolder } = environment;
  const { name, version } = await readManifest(folder);
  const installed = await readManifest(placeOf(dataFolder, name, 'installed')).catch(
    () => undefined,
  );
  return {
    name,
    version,
    replaces: installed?.version,
    check: () => checkExtension(folder, environment),
    stage: async () => ({
      packageFolder,
      async prepare(copy) {
        await removePatiently(placeOf(copy, name, 'installed'));
        await cp(folder, placeOf(copy, name, 'installed'), { recursive: true });
      },
      async review(copy) {
        const found = await checkExtension(placeOf(copy, name, 'installed'), environment);
        return Object.fromEntries(
          found.slice(0, 1).map((problem) => ['must', `After its trial run: ${problem}`]),
        );
      },
    }),
    async switchTo() {
      await flushTree(folder);
      await swapIn(dataFolder, name, folder);
    },
  };
}

/** An update has no registry to ask, so each must be in the package, or installed already. */
async function lackingDependencies(folder: string, root: string): Promise<string[]> {
  const read = async (
    owner: string,
  ): Promise<{ version?: string; dependencies?: Record<string, string> }> =>
    JSON.parse(await readFile(join(owner, 'package.json'), 'utf8'));
  const places = [
    join(folder, 'node_modules'),
    ...(createRequire(join(root, 'package.json')).resolve.paths('any') ?? []),
  ];
  const lacking: string[] = [];
  for (const [name, range] of Object.entries((await read(folder)).dependencies ?? {})) {
    const place = places.find((candidate) => existsSync(join(candidate, name, 'package.json')));
    const found = place && (await read(join(place, name))).version;
    if (!found || !satisfies(found, range))
      lacking.push(
        `It needs ${name} ${range}, and ${found ?? 'none'} is installed. Use a package that has its node_modules.`,
      );
  }
  return lacking;
}

export async function sightlineIn(
  given: string,
  { dataFolder, packageFolder, version: replaces }: Environment,
): Promise<Candidate> {
  const root = firstInstallation(packageFolder);
  if (existsSync(join(root, 'src')))
    throw new StationError('conflict', 'This Sightline is a checkout. Update it with git.');
  const framework = await readFramework(given);
  const { version } = framework;
  const versions = join(root, 'versions');
  const isInPlace = given === root || dirname(given) === versions;
  const target = isInPlace
    ? given
    : join(versions, `${version.replace(/[^\w.+-]/g, '')}-${Date.now()}`);
  const changedIn = async (folder: string): Promise<string[]> =>
    (await checkInstallation({ ...framework, packageFolder: folder })).map(
      ({ file, message }) => `${file.slice(folder.length + 1)}: ${message}`,
    );
  const removeAllBut = async (...kept: string[]): Promise<void> => {
    for (const name of await readdir(versions)) {
      if (name !== 'current' && !kept.includes(join(versions, name)))
        await removePatiently(join(versions, name));
    }
  };
  return {
    name: 'sightline',
    version,
    replaces,
    async check() {
      const installed = existsSync(extensionsFolder(dataFolder))
        ? await examine(extensionsFolder(dataFolder), framework)
        : { extensions: [], findings: [] };
      const breaks = compatibilityOf(installed, version, replaces).filter(
        ({ verdict }) => verdict === 'breaks',
      );
      return [
        ...(await changedIn(given)),
        ...(await lackingDependencies(given, root)),
        ...breaks.flatMap(({ name, notes }) =>
          notes.map(
            ({ problem, advice }) => `The extension ${name} would break. ${problem} ${advice}`,
          ),
        ),
      ];
    },
    async stage() {
      await mkdir(versions, { recursive: true });
      if (!isInPlace)
        await renamePatiently(given, target).catch(() =>
          cp(given, target, { recursive: true, verbatimSymlinks: true }),
        );
      const review = async (): Promise<Record<string, string>> =>
        Object.fromEntries(
          (await changedIn(target))
            .slice(0, 1)
            .map((problem) => ['must', `After its trial run: ${problem}`]),
        );
      return { packageFolder: target, review };
    },
    async switchTo() {
      if (!isInPlace) await flushTree(target);
      await writeDurably(join(versions, 'current'), target === root ? '' : basename(target));
      await removeAllBut(target, packageFolder);
    },
  };
}
