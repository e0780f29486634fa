import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { isLitter } from '../../shared/litter.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { installedNames, placeOf, swapIn } from '../core/installed/places.ts';
import { pathsBelow } from './contents.ts';

/** Version control, and the pointer to this machine's Sightline. */
const NOT_PACKED = /(^|\/)(\.git|node_modules\/sightline)(\/|$)/;

export interface ExtensionFile {
  /** As `extensions/NAME/…`, in the data folder and in a backup alike. */
  path: string;
  size: number;
  executable: boolean;
}

async function filesOf(root: string, name: string): Promise<ExtensionFile[]> {
  const files: ExtensionFile[] = [];
  for (const path of (await pathsBelow(root, `extensions/${name}`, true)).sort()) {
    if (NOT_PACKED.test(path) || isLitter(path)) continue;
    const facts = await stat(join(root, path)).catch(() => undefined);
    if (facts?.isFile())
      files.push({ path, size: facts.size, executable: (facts.mode & 0o100) !== 0 });
  }
  return files;
}

export async function extensionFiles(dataFolder: string): Promise<ExtensionFile[]> {
  const names = await installedNames(dataFolder);
  return (await Promise.all(names.map((name) => filesOf(dataFolder, name)))).flat();
}

async function isInstalled(stage: string, dataFolder: string, name: string): Promise<boolean> {
  const [staged, own] = await Promise.all([filesOf(stage, name), filesOf(dataFolder, name)]);
  if (staged.length !== own.length) return false;
  for (const { path } of staged) {
    const content = await readFile(join(dataFolder, path)).catch(() => null);
    if (!content?.equals(await readFile(join(stage, path)))) return false;
  }
  return true;
}

/** Those unpacked in `stage` that this station lacks, or has in another version. */
export async function newExtensions(stage: string, dataFolder: string): Promise<string[]> {
  const names: string[] = [];
  for (const name of await installedNames(stage)) {
    if (!(await isInstalled(stage, dataFolder, name))) names.push(name);
  }
  return names;
}

/** One that is replaced is kept for a rollback. After a kill, a second run does the rest. */
export async function installExtensions(stage: string, dataFolder: string): Promise<void> {
  for (const name of await newExtensions(stage, dataFolder))
    await swapIn(dataFolder, name, placeOf(stage, name, 'installed'));
}

export function describeExtensions(names: string[], installs: boolean): Phrase {
  const values = { names: names.join(', ') };
  return installs
    ? phrase(
        'restore.extensions-installed',
        "These extensions of the backup are installed, and run from the station's next start: {names}.",
        values,
      )
    : phrase(
        'restore.extensions-left-out',
        'These extensions of the backup are missing here or differ, and this restore does not install them: {names}. Only "sightline backup restore" on the station\'s machine does.',
        values,
      );
}
