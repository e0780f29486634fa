import { z } from 'zod';
import { describeProblems, fieldProblems, StationError } from '../../../shared/errors.ts';
import { parseDocument } from '../files/document.ts';

const Head = z.object({ format: z.string(), version: z.int().min(1) });

const KINDS: Record<string, string> = {
  'sightline-recipes': 'It holds recipes: import it on the Recipes screen.',
  'sightline-backup': 'It is a backup of a station: restore it on the Service screen.',
};

/** Reads the `manifest.json` of an archive of ours, which must be of this format and no newer. */
export function parseManifest<T>(
  text: string,
  archive: string,
  wanted: z.infer<typeof Head>,
  schema: z.ZodType<T>,
): T {
  const value = parseDocument(text, 'json', `manifest.json in ${archive}`);
  const head = Head.safeParse(value).data;
  if (head?.format !== wanted.format) {
    const kind = Object.hasOwn(KINDS, head?.format ?? '') ? KINDS[head?.format ?? ''] : undefined;
    const text = `${archive} is the wrong kind of file. ${kind ?? "Its manifest is not Sightline's."}`;
    throw new StationError('invalid_input', text);
  }
  if (head.version > wanted.version) {
    const versions = `its format is version ${head.version}, and this one reads up to ${wanted.version}`;
    throw new StationError(
      'conflict',
      `A newer Sightline made ${archive}: ${versions}. Update Sightline.`,
    );
  }
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const problems = describeProblems(fieldProblems(error).slice(0, 5));
  throw new StationError('invalid_input', `manifest.json in ${archive} is invalid. ${problems}`);
}
