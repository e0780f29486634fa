import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { phraseOfError, reasonOf, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Environment } from '../environment.ts';
import { collectContributions, type Extension } from '../extension.ts';
import { settlesWithin } from '../timing.ts';
import type { InstalledExtension } from './installed.ts';
import { fitsSdk, type Manifest, readManifest } from './manifest.ts';
import { extensionsFolder, placeOf } from './places.ts';
import { targetOfPointer, writePointerPackage } from './pointer-package.ts';

const IMPORT_DEADLINE_MS = 10_000;

/** Lets `import 'sightline/sdk'` find the running Sightline, in threads and helper processes too. */
function pointToSightline({ dataFolder, packageFolder }: Environment): Promise<void> {
  const folder = join(extensionsFolder(dataFolder), 'node_modules', 'sightline');
  return writePointerPackage(folder, packageFolder, /^\.\/(sdk|unstable)/);
}

async function importFrom(
  folder: string,
  manifest: Manifest,
  { version, packageFolder }: Environment,
): Promise<Extension> {
  if (!fitsSdk(manifest, version))
    throw new StationError(
      'unavailable',
      phrase('extension.other-sdk', 'It needs the SDK {sdk}, and this is {version}.', {
        sdk: manifest.sdk,
        version,
      }),
    );
  const own = join(folder, 'node_modules', 'sightline');
  const isOther =
    existsSync(own) &&
    (await targetOfPointer(own)) !== packageFolder &&
    (await realpath(own)) !== (await realpath(packageFolder));
  if (isOther)
    throw new StationError(
      'unavailable',
      phrase(
        'extension.own-copy',
        'It has its own copy of Sightline. Delete its node_modules/sightline.',
      ),
    );
  const importing = import(pathToFileURL(join(folder, manifest.main)).href);
  if (!(await settlesWithin(importing, IMPORT_DEADLINE_MS)))
    throw new StationError(
      'unavailable',
      phrase('extension.slow', '{file} did not load within {seconds} s.', {
        file: manifest.main,
        seconds: IMPORT_DEADLINE_MS / 1000,
      }),
    );
  const extension: Partial<Extension> | undefined = (await importing).default;
  if (typeof extension?.register !== 'function')
    throw new StationError(
      'unavailable',
      phrase(
        'extension.no-definition',
        'The default export of {file} is not made by defineExtension.',
        { file: manifest.main },
      ),
    );
  if (extension.name !== manifest.name)
    throw new StationError(
      'unavailable',
      phrase('extension.two-names', 'Its manifest calls it {name}, and its code {other}.', {
        name: manifest.name,
        other: String(extension.name),
      }),
    );

  const { deviceTypes, endpoints } = collectContributions([extension as Extension]);
  const lacking = [
    ...manifest.provides.devices.filter(
      (wanted) => !deviceTypes.some(({ type }) => type === wanted),
    ),
    ...manifest.provides.routes.filter((wanted) => !endpoints.some(({ name }) => name === wanted)),
    ...manifest.provides.panels
      .map(({ file }) => file)
      .filter((file) => !existsSync(join(folder, file))),
  ];
  if (lacking.length > 0)
    throw new StationError(
      'unavailable',
      phrase('extension.lacking', 'Its manifest promises {parts}, which it does not provide.', {
        parts: lacking.join(', '),
      }),
    );
  return extension as Extension;
}

/** Never rejects: one that cannot be loaded comes with the reason. */
export async function loadInstalled(
  names: string[],
  environment: Environment,
): Promise<InstalledExtension[]> {
  const unreachable = await pointToSightline(environment).catch(reasonOf);
  const loaded: InstalledExtension[] = [];
  for (const name of names) {
    const found: InstalledExtension = {
      name,
      folder: placeOf(environment.dataFolder, name, 'installed'),
    };
    loaded.push(found);
    try {
      found.manifest = await readManifest(found.folder);
      if (found.manifest.name !== name)
        throw new StationError(
          'unavailable',
          phrase('extension.folder-name', 'Its folder must be named {name}.', {
            name: found.manifest.name,
          }),
        );
      if (unreachable) throw new Error(unreachable);
      found.extension = await importFrom(found.folder, found.manifest, environment);
    } catch (error) {
      found.reason = reasonOf(error);
      found.reasonPhrase = phraseOfError(error);
    }
  }
  return loaded;
}

/**
 * Opens a station with as many of the extensions as it takes. `open` uses those without a reason.
 * If it fails without any, the fault is not theirs, and it is thrown.
 */
export async function openWithMost<Opened extends AsyncDisposable>(
  installed: InstalledExtension[],
  open: () => Promise<Opened>,
): Promise<Opened> {
  let waiting = installed.filter(({ reason }) => reason === undefined);
  try {
    return await open();
  } catch (error) {
    if (waiting.length === 0) throw error;
  }
  const attempt = async (): Promise<void> => (await open())[Symbol.asyncDispose]();
  for (const candidate of waiting) candidate.reason = 'It has not been tried.';
  await attempt();
  // One may need a service of another, so those that fail get a further turn.
  for (
    let before = Infinity;
    waiting.length < before;
    waiting = waiting.filter(({ reason }) => reason)
  ) {
    before = waiting.length;
    for (const candidate of waiting) {
      candidate.reason = undefined;
      candidate.reasonPhrase = undefined;
      await attempt().catch((error: unknown) => {
        candidate.reason = reasonOf(error);
        candidate.reasonPhrase = phraseOfError(error);
      });
    }
  }
  return open();
}
