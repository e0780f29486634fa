import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { StationError } from '../../shared/errors.ts';
import { ExtensionName, readManifest } from '../core/installed/manifest.ts';
import { targetOfPointer, writePointerPackage } from '../core/installed/pointer-package.ts';
import { filesIn } from '../integrity/checks/files.ts';

/** The template is a working extension of this name. */
const TEMPLATE_NAME = 'acme-camera';
/** All that the package exports, but for its `package.json`. */
const CODE_ENTRIES = /^(?!\.\/package\.json$)/;

/** Gives an editor the types, and a test the SDK, with no registry. An install leaves the link out. */
export async function linkSightline(folder: string, packageFolder: string): Promise<void> {
  await readManifest(folder);
  const link = join(folder, 'node_modules', 'sightline');
  const point = (): Promise<void> => writePointerPackage(link, packageFolder, CODE_ENTRIES);
  if (await targetOfPointer(link)) return point();
  if (existsSync(link)) return;
  await rm(link, { force: true });
  await mkdir(dirname(link), { recursive: true });
  // A memory stick or a network share may have no links.
  await symlink(packageFolder, link, 'junction').catch(point);
}

/** Returns the extension's name. */
export async function scaffold(
  folder: string,
  given: string | undefined,
  { packageFolder, version }: { packageFolder: string; version: string },
): Promise<string> {
  const wanted =
    given ??
    basename(folder)
      .toLowerCase()
      .replace(/[^\w-]+/g, '-');
  const { data: name, error } = ExtensionName.safeParse(wanted);
  if (error)
    throw new StationError(
      'invalid_input',
      `"${wanted}" cannot name an extension. ${error.issues[0]?.message}, and give it with --name.`,
    );
  if ((await readdir(folder).catch(() => [])).some((entry) => entry !== '.git'))
    throw new StationError('conflict', `${folder} is not empty. Nothing was written.`);
  const template = join(packageFolder, 'resources', 'extension-template');
  const range = `>=${version} <${Number.parseInt(version, 10) + 1}.0.0`;
  for (const path of await filesIn(template)) {
    const text = (await readFile(join(template, path), 'utf8'))
      .replaceAll(TEMPLATE_NAME, name)
      .replace('"sdk": "*"', `"sdk": "${range}"`);
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text);
  }
  await writeFile(join(folder, '.gitignore'), 'node_modules/\n');
  await linkSightline(folder, packageFolder);
  return name;
}
