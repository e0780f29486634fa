import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { describeProblems, fieldProblems, StationError } from '../../shared/errors.ts';
import { readDocument } from '../core/files/saved-file.ts';
import { Category, Severity, Thresholds } from './findings.ts';

/** A project's own, which adds to that of the installation. */
export const PROJECT_MANIFEST = 'sightline.integrity.json';

const Advice = z.object({ reason: z.string(), alternative: z.string() });

/**
 * A `name` is what is called or used, whatever a file has imported it as: `eval`, `process.exit`,
 * `node:vm.runInThisContext` or `sightline/sdk.z.nativeEnum`.
 */
const Rules = z.strictObject({
  format: z.literal(1, 'This manifest is of a later Sightline').default(1),
  version: z.string().default(''),
  /** SHA-256 by path. */
  protected: z.record(z.string(), z.string()).default({}),
  /** The members that must be there. `via` is the function or extension point that takes one. */
  interfaces: z
    .record(z.string(), z.object({ members: z.array(z.string()), via: z.string().optional() }))
    .default({}),
  /** The methods of a station builder, and the modules of Sightline, that an extension may use. */
  extension_points: z.array(z.string()).default([]),
  modules: z.array(z.string()).default([]),
  forbidden: z
    .array(
      Advice.extend({
        name: z.string(),
        severity: Severity.default('high'),
        category: Category.default('safety-bypass'),
      }),
    )
    .default([]),
  deprecated: z
    .array(
      Advice.extend({
        name: z.string(),
        replacement: z.string().optional(),
        removed_in: z.string().optional(),
      }),
    )
    .default([]),
  thresholds: Thresholds.partial().default({}),
});
type Rules = z.output<typeof Rules>;

export interface Framework extends Omit<Rules, 'thresholds' | 'format'> {
  packageFolder: string;
  thresholds: Thresholds;
  /** The project's own protected files. */
  projectProtected: Rules['protected'];
}

async function readRules(file: string): Promise<Rules> {
  const { data, error } = Rules.safeParse(await readDocument(file, 'json'));
  if (error)
    throw new StationError(
      'invalid_input',
      `${file} is invalid. ${describeProblems(fieldProblems(error))}`,
    );
  return data;
}

export async function readFramework(packageFolder: string, project?: string): Promise<Framework> {
  const base = await readRules(join(packageFolder, 'out/framework.json'));
  const file = project && join(project, PROJECT_MANIFEST);
  const own = file && existsSync(file) ? await readRules(file) : Rules.parse({});
  return {
    ...base,
    packageFolder,
    projectProtected: own.protected,
    interfaces: { ...own.interfaces, ...base.interfaces },
    forbidden: [...base.forbidden, ...own.forbidden],
    deprecated: [...base.deprecated, ...own.deprecated],
    thresholds: Thresholds.parse({ ...base.thresholds, ...own.thresholds }),
  };
}
