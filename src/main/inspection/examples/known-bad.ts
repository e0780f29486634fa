import { phrase } from '../../../shared/phrase.ts';
import type { KnownImages } from '../known.ts';
import { type StoredParts, storedFrame } from '../stored.ts';
import type { Pupil } from './pupil.ts';

export const KNOWN_BAD = phrase('examples.known-bad', 'This image is marked as known bad.');

export type KnownBadParts = StoredParts & { known: KnownImages; signal: AbortSignal };

/** By these a known bad image is told when it comes again, as a file or from a collection. */
export async function fingerprintsOfKnownBad(
  parts: KnownBadParts,
  { device, program, step }: Pupil,
): Promise<Set<string>> {
  const fingerprints = new Set<string>();
  for (const { key } of parts.known.filesOf(device.id).filter(({ label }) => label === 'bad')) {
    parts.signal.throwIfAborted();
    const frame = await storedFrame(parts, `known:${key}`, key, program.bitDepth).catch(() => null);
    if (!frame) continue;
    try {
      fingerprints.add(await parts.runners.bench.fingerprint(step, frame.image));
    } finally {
      frame.release();
    }
  }
  return fingerprints;
}
