import { z } from 'zod';
import { fieldProblems, phraseOfProblems, StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import { parseDocument } from '../files/document.ts';

const Head = z.object({ format: z.string(), version: z.int().min(1) });

const KINDS: Record<string, Phrase> = {
  'sightline-recipes': phrase(
    'zip.holds-recipes',
    'It holds recipes: import it on the Recipes screen.',
  ),
  'sightline-backup': phrase(
    'zip.holds-backup',
    'It is a backup of a station: restore it on the Service screen.',
  ),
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
    const text = phrase('zip.wrong-kind', '{archive} is the wrong kind of file. {hint}', {
      archive,
      hint: kind ?? phrase('zip.foreign-manifest', "Its manifest is not Sightline's."),
    });
    throw new StationError('invalid_input', text);
  }
  if (head.version > wanted.version) {
    throw new StationError(
      'conflict',
      phrase(
        'zip.newer-format',
        'A newer Sightline made {archive}: its format is version {version}, and this one reads up to {known}. Update Sightline.',
        { archive, version: head.version, known: wanted.version },
      ),
    );
  }
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const problems = phraseOfProblems(fieldProblems(error).slice(0, 5));
  throw new StationError(
    'invalid_input',
    phrase('zip.invalid-manifest', 'manifest.json in {archive} is invalid. {problems}', {
      archive,
      problems,
    }),
  );
}
