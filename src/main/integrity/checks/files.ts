import { hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { isObject, valueAt } from '../../../shared/json.ts';
import { isLitter } from '../../../shared/litter.ts';
import { readDocument } from '../../core/files/saved-file.ts';
import type { Finding } from '../findings.ts';
import type { Framework } from '../framework.ts';

/** By their paths from the folder, with `/`. Packages and hidden folders are left out. */
export async function filesIn(folder: string, below = ''): Promise<string[]> {
  const entries = await readdir(join(folder, below), { withFileTypes: true });
  const found = entries
    .filter(({ name }) => !/^(\.|node_modules$)/.test(name) && !isLitter(name))
    .map((entry) =>
      entry.isDirectory() ? filesIn(folder, `${below}${entry.name}/`) : [`${below}${entry.name}`],
    );
  return (await Promise.all(found)).flat().sort();
}

export const hashOfFile = async (file: string): Promise<string> =>
  hash('sha256', await readFile(file));

const critical = (file: string, message: string, suggestedFix: string): Finding => ({
  severity: 'critical',
  category: 'core-modification',
  breaksUpdates: true,
  file,
  line: 1,
  message,
  suggestedFix,
});

export async function changedFiles(
  root: string,
  hashes: Record<string, string>,
  fix: string,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [path, wanted] of Object.entries(hashes)) {
    const found = await hashOfFile(join(root, path)).catch(() => null);
    if (found !== wanted)
      findings.push(
        critical(
          join(root, path),
          `This protected file ${found ? 'has been changed' : 'is missing'}.`,
          fix,
        ),
      );
  }
  return findings;
}

/** Changed files of Sightline's own, and files that have been put among them. */
export async function checkInstallation({
  packageFolder,
  protected: hashes,
}: Framework): Promise<Finding[]> {
  const fix = 'Install Sightline again, and make the change in an extension.';
  const folders = new Set(
    Object.keys(hashes).flatMap((path) => /^(out\/[^/]+|[^/]+)\//.exec(path)?.[0] ?? []),
  );
  const present = await Promise.all(
    [...folders].map((folder) => filesIn(packageFolder, folder).catch(() => [])),
  );
  const added = present.flat().filter((path) => !Object.hasOwn(hashes, path));
  return [
    ...(await changedFiles(packageFolder, hashes, fix)),
    ...added.map(
      (path): Finding => ({
        ...critical(
          join(packageFolder, path),
          'This file is no part of Sightline, and an update drops it.',
          fix,
        ),
        severity: 'high',
        category: 'extension-point',
      }),
    ),
  ];
}

/** What would take the place of Sightline's own files when a project runs. */
export async function checkShadows(
  root: string,
  paths: string[],
  { protected: hashes }: Framework,
): Promise<Finding[]> {
  const fix = "Delete it, and use the station's extension points.";
  const isCore = (path: string): boolean =>
    (Object.hasOwn(hashes, path) && /^(bin|out)\//.test(path)) ||
    /^src\/main\/(core\/|sdk\.ts$|station\.ts$)/.test(path);
  const findings = paths
    .filter(isCore)
    .map((path) => critical(join(root, path), "This file shadows one of Sightline's own.", fix));
  const redirects = {
    'tsconfig.json': ['compilerOptions', 'paths'],
    'package.json': ['overrides'],
  };
  for (const [name, key] of Object.entries(redirects)) {
    const map = paths.includes(name)
      ? valueAt(await readDocument(join(root, name), 'json').catch(() => null), key)
      : null;
    if (isObject(map) && Object.keys(map).some((module) => /^sightline(\/|$)/.test(module)))
      findings.push(
        critical(
          join(root, name),
          `${key.join('.')} puts something else in the place of Sightline.`,
          'Remove that entry.',
        ),
      );
  }
  const copy = join(root, 'node_modules/sightline');
  // In a data folder's extensions it is the station's own pointer to itself.
  if (
    basename(root) !== 'extensions' &&
    existsSync(copy) &&
    !existsSync(join(copy, 'out/framework.json'))
  )
    findings.push(
      critical(copy, 'This is not a release of Sightline, and shadows the real one.', fix),
    );
  return findings;
}
