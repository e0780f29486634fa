import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { reasonOf, StationError } from '../../shared/errors.ts';
import { readSavedFile } from '../core/files/saved-file.ts';
import { decodeText } from '../core/files/text.ts';
import { MANIFEST, type Manifest, readManifest } from '../core/installed/manifest.ts';
import { checkConfiguration } from './checks/configuration.ts';
import { changedFiles, checkShadows, filesIn } from './checks/files.ts';
import { checkCalls, checkImports } from './checks/names.ts';
import { checkExtensionPoints, checkInterfaces, hasDefaultExport } from './checks/structure.ts';
import type { Finding } from './findings.ts';
import type { Framework } from './framework.ts';
import { importedBy, Source } from './source.ts';

export interface Examined {
  findings: Finding[];
  extensions: { folder: string; manifest: Manifest; usesUnstable: boolean }[];
}

const CHECKS = [
  checkImports,
  checkCalls,
  checkExtensionPoints,
  checkInterfaces,
  checkConfiguration,
];
const CODE = /(?<!\.d)\.[cm]?[jt]sx?$/;
/** They never run in a station. */
const TESTS = /\.(test|spec|fixture)\.|(^|\/)(tests?|__tests__)\//;

const isWithin = (folder: string, path: string): boolean =>
  !relative(folder, path).startsWith('..') && !isAbsolute(relative(folder, path));

function incomplete(file: string, message: string, suggestedFix: string, line = 1): Finding {
  return {
    severity: 'high',
    category: 'missing-interface',
    breaksUpdates: true,
    file,
    line,
    message,
    suggestedFix,
  };
}

async function examineFile(
  root: string,
  file: string,
  owner: string,
  framework: Framework,
): Promise<Source | Finding> {
  // The built-in extensions reach the SDK by a path.
  const sdkAt = (specifier: string): string | undefined => {
    const [, name, worker] =
      /^src\/main\/(sdk|unstable)(-worker)?\.ts$/.exec(
        relative(framework.packageFolder, resolve(dirname(file), specifier)).replaceAll('\\', '/'),
      ) ?? [];
    return name && `sightline/${name}${worker ? '/worker' : ''}`;
  };
  const moduleName = (specifier: string): string =>
    isBuiltin(specifier)
      ? specifier.replace(/^(node:)?/, 'node:')
      : (sdkAt(specifier) ?? specifier);
  const leadsIntoSightline = (specifier: string): boolean => {
    if (!/^\.|^\/|^[a-z]:[\\/]/i.test(specifier) || sdkAt(specifier)) return false;
    const target = resolve(dirname(file), specifier);
    return (
      /[\\/]sightline[\\/](src|out|bin)[\\/]/.test(
        isWithin(root, target) ? `/${relative(root, target)}` : target,
      ) ||
      (isWithin(framework.packageFolder, target) && !isWithin(root, target))
    );
  };
  try {
    const source = new Source(
      file.replaceAll('\\', '/'),
      decodeText(await readSavedFile(file), file),
      moduleName,
    );
    for (const check of CHECKS) check(source, { framework, owner, leadsIntoSightline });
    return source;
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line;
    return {
      ...incomplete(
        file,
        `It cannot be read, so nothing in it was checked. ${reasonOf(error)}`,
        'Correct its syntax.',
        line,
      ),
      severity: 'critical',
    };
  }
}

/** Reads all code below a folder, which may be one extension, or hold many. Nothing is run. */
export async function examine(root: string, framework: Framework): Promise<Examined> {
  if (!(await stat(root).catch(() => undefined))?.isDirectory())
    throw new StationError('not_found', `${root} is no folder.`);
  const isSightline = resolve(root) === resolve(framework.packageFolder);
  const paths = isSightline
    ? await filesIn(root, 'src/main/extensions/').catch(() => [])
    : await filesIn(root);
  const findings = await changedFiles(
    root,
    framework.projectProtected,
    'Take the change back, or run "sightline integrity init" again with --force.',
  );
  const extensions: Examined['extensions'] = [];
  const folders = paths
    .filter((path) => basename(path) === MANIFEST)
    .map((path) => join(root, dirname(path)));
  for (const folder of isSightline ? [] : new Set([join(root, '.'), ...folders]))
    findings.push(...(await checkShadows(folder, await filesIn(folder), framework)));
  for (const folder of folders) {
    await readManifest(folder).then(
      (manifest) => extensions.push({ folder, manifest, usesUnstable: false }),
      (error: unknown) =>
        findings.push(
          incomplete(
            join(folder, MANIFEST),
            reasonOf(error),
            'It needs a name, a version and an sdk range.',
          ),
        ),
    );
  }
  for (const {
    folder,
    manifest: { main },
  } of extensions) {
    if (!existsSync(join(folder, main)))
      findings.push(
        incomplete(
          join(folder, MANIFEST),
          `Its main file ${main} is missing.`,
          'Add it, or correct "main".',
        ),
      );
  }

  for (const file of paths
    .filter((path) => CODE.test(path) && !TESTS.test(path))
    .map((path) => join(root, path))) {
    const owner = extensions.findLast(({ folder }) => isWithin(folder, file));
    const source = await examineFile(
      root,
      file,
      owner?.manifest.name ??
        basename(resolve(root))
          .toLowerCase()
          .replace(/[^\w-]/g, '-'),
      framework,
    );
    if (!(source instanceof Source)) {
      findings.push(source);
      continue;
    }
    findings.push(...source.findings);
    if (!owner) continue;
    owner.usesUnstable ||= source.visits.some(({ node }) =>
      importedBy(node)?.startsWith('sightline/unstable'),
    );
    if (file === join(owner.folder, owner.manifest.main) && !hasDefaultExport(source))
      findings.push(
        incomplete(
          file,
          'It has no default export.',
          'Write export default defineExtension(name, (station) => { … }).',
        ),
      );
  }
  return { findings, extensions };
}
