import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';

const MOST_ENTRIES = 200_000;
const MOST_GIB = 8;

export function checkArchiveSize(name: string, entries: number, unpackedBytes: number): void {
  if (entries > MOST_ENTRIES) {
    throw new StationError(
      'too_large',
      phrase('zip.too-many-files', '{name} is past the limit of 200,000 files.', { name }),
    );
  }
  if (unpackedBytes > MOST_GIB * 2 ** 30) {
    throw new StationError(
      'too_large',
      phrase('zip.too-large', '{name} is past the limit of {limit} GiB unpacked.', {
        name,
        limit: MOST_GIB,
      }),
    );
  }
}
