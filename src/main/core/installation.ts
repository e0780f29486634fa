import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Finds the package that this code is part of, whether it runs from `src/` or from `out/`. */
export function findInstallation(): { packageFolder: string; version: string } {
  for (let folder = import.meta.dirname; folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) {
      return { packageFolder: folder, version: JSON.parse(readFileSync(manifest, 'utf8')).version };
    }
  }
  throw new Error("Sightline's package.json is missing. Install Sightline again.");
}

/** Later versions lie in `versions/` of the one that was installed first, and bin/sightline.js follows `versions/current`. */
export function firstInstallation(packageFolder: string): string {
  const root = dirname(dirname(packageFolder));
  return basename(dirname(packageFolder)) === 'versions' &&
    existsSync(join(root, 'bin/sightline.js'))
    ? root
    : packageFolder;
}
