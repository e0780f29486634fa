import { z } from 'zod';
import { phrase, StationError } from '../../../sdk-worker.ts';

const VERSION = 1;
/** Every spot of a region is compared with each, so this bounds the time that a part takes. */
const MOST_EXAMPLES = 64;

const Level = z.number().min(0).max(255);

/** The colour that prevailed in a region, and the brightness between which most of it lay. */
const Example = z.object({
  name: z.string().min(1).max(60),
  rgb: z.tuple([Level, Level, Level]),
  darkest: Level,
  lightest: Level,
});
export type Example = z.infer<typeof Example>;

/** What the tool has been taught. It is stored as JSON, which Tune reads for its swatches. */
const Palette = z.object({
  version: z.literal(VERSION),
  examples: z.array(Example).min(1).max(MOST_EXAMPLES),
});

const UNREADABLE = phrase(
  'colour.unreadable',
  'Its colours are damaged, or a newer Sightline taught them. Teach it again.',
);

export function examplesIn(bytes: Uint8Array): Example[] {
  try {
    // A decoder refuses shared memory, so it gets a copy.
    return Palette.parse(JSON.parse(new TextDecoder().decode(bytes.slice()))).examples;
  } catch {
    throw new StationError('invalid_input', UNREADABLE);
  }
}

export function paletteOf(examples: Example[]): Uint8Array {
  if (examples.length > MOST_EXAMPLES)
    throw new StationError(
      'too_large',
      phrase('colour.too-many', 'It holds {limit} examples at most. Remove a colour first.', {
        limit: MOST_EXAMPLES,
      }),
    );
  return new TextEncoder().encode(JSON.stringify({ version: VERSION, examples }));
}
