import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PROTECTED = ['bin', 'out/main', 'out/preload', 'out/renderer', 'resources'];

/**
 * Writes the framework manifest of a built package: the rules, with the hash of each of its files.
 * @param {string} packageFolder
 */
export function writeFramework(packageFolder) {
  const read = (path) => readFileSync(join(packageFolder, path));
  const paths = PROTECTED.flatMap((folder) =>
    readdirSync(join(packageFolder, folder), { recursive: true }).map(
      (path) => `${folder}/${path.replaceAll('\\', '/')}`,
    ),
  ).filter((path) => statSync(join(packageFolder, path)).isFile() && !path.includes('/.'));
  const manifest = {
    ...JSON.parse(read('resources/framework.json')),
    version: JSON.parse(read('package.json')).version,
    protected: Object.fromEntries(
      paths.sort().map((path) => [path, createHash('sha256').update(read(path)).digest('hex')]),
    ),
  };
  writeFileSync(join(packageFolder, 'out/framework.json'), JSON.stringify(manifest, null, 2));
}
