import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeDurably } from '../files/durable.ts';

interface SightlineManifest {
  version: string;
  exports: Record<string, { types: string; default: string }>;
}

/** In the `package.json` of such a package: the folder of the Sightline that it leads to. */
const POINTS_TO = 'pointsTo';

const reExport = (from: string): string => `export * from ${JSON.stringify(from)};\n`;

/**
 * Writes a package named `sightline` into `folder`, whose small files pass on the code and the
 * types of these entries of a real one. It does a link's job, since not every disk has links.
 */
export async function writePointerPackage(
  folder: string,
  packageFolder: string,
  entries: RegExp,
): Promise<void> {
  const real: SightlineManifest = JSON.parse(
    await readFile(join(packageFolder, 'package.json'), 'utf8'),
  );
  const files = new Map<string, string>();
  const exports: Record<string, string> = {};
  for (const [entry, target] of Object.entries(real.exports)) {
    if (!entries.test(entry)) continue;
    const name = entry.slice(2).replaceAll('/', '-') || 'index';
    const types = join(packageFolder, target.types.replace(/\.d\.ts$/, '.js'));
    files.set(`${name}.js`, reExport(pathToFileURL(join(packageFolder, target.default)).href));
    files.set(`${name}.d.ts`, reExport(types));
    exports[entry] = `./${name}.js`;
  }
  const manifest = {
    name: 'sightline',
    version: real.version,
    type: 'module',
    exports,
    [POINTS_TO]: packageFolder,
  };
  files.set('package.json', JSON.stringify(manifest));
  for (const [name, content] of files) {
    const file = join(folder, name);
    if ((await readFile(file, 'utf8').catch(() => '')) !== content)
      await writeDurably(file, content);
  }
}

/** The folder of the Sightline that a pointer package leads to. Undefined for anything else. */
export function targetOfPointer(folder: string): Promise<string | undefined> {
  return readFile(join(folder, 'package.json'), 'utf8')
    .then((text) => JSON.parse(text)[POINTS_TO])
    .catch(() => undefined);
}
