import { statfs } from 'node:fs/promises';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';

/** What bulky files leave free, so that recipes and results can always be saved. */
const RESERVE_BYTES = 256e6;

async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}

/** Throws unless the folder's disk has room for this much, beside the reserve. */
export async function expectRoom(folder: string, bytes: number): Promise<void> {
  const free = await freeBytes(folder);
  if (free - bytes >= RESERVE_BYTES) return;
  const has = Math.ceil(free / 1e6);
  const needs = Math.ceil((bytes + RESERVE_BYTES) / 1e6);
  const text = phrase(
    'disk.too-little',
    "The station's disk has {has} MB free, and this needs {needs} MB. Make room on it.",
    { has, needs },
  );
  throw new StationError('unavailable', text);
}
