import { join } from 'node:path';
import { satisfies, valid, validRange } from 'semver';
import { z } from 'zod';
import { fieldProblems, phraseOfProblems, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { readDocument } from '../files/saved-file.ts';

export const MANIFEST = 'extension.json';

export const ExtensionName = z
  .string()
  .regex(
    /^(?!v\d+$|node_modules$)[a-z][a-z0-9_-]{0,59}$/,
    'Use lower-case letters, digits, - and _, with a letter first',
  );

const InnerPath = z
  .string()
  .regex(/^(?!.*(^|\/)\.\.(\/|$))[^/\\:][^\\:]*$/, "Give a path within the extension's folder");
const names = z.array(z.string()).default([]);

/** Keys that it does not know are left alone, so that an extension for a later release can say what it needs. */
export const Manifest = z.object({
  name: ExtensionName,
  version: z.string().refine((text) => valid(text) !== null, 'Give a version such as 1.0.0'),
  description: z.string().default(''),
  /** The releases of Sightline whose SDK it works with. */
  sdk: z
    .string()
    .refine((text) => validRange(text) !== null, 'Give a range such as >=0.1.0 <1.0.0'),
  main: InnerPath.default('index.ts'),
  provides: z
    .object({
      devices: names,
      tools: names,
      routes: names,
      panels: z
        .array(z.object({ id: ExtensionName, title: z.string(), file: InnerPath }))
        .default([]),
    })
    .prefault({}),
});
export type Manifest = z.output<typeof Manifest>;

export async function readManifest(folder: string): Promise<Manifest> {
  const file = join(folder, MANIFEST);
  const { data, error } = Manifest.safeParse(await readDocument(file, 'json'));
  if (error)
    throw new StationError(
      'invalid_input',
      phrase('extension.invalid-manifest', '{file} is invalid. {problems}', {
        file,
        problems: phraseOfProblems(fieldProblems(error)),
      }),
    );
  return data;
}

export function fitsSdk({ sdk }: Manifest, version: string): boolean {
  return satisfies(version, sdk, { includePrerelease: true });
}
