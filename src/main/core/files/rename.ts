import { renameSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';

/*
 * Windows refuses to rename a file, or a folder with a file in it, while another program has that
 * file open. Virus scanners and indexers open each new file for a moment, so every rename of ours
 * goes through here and tries again.
 */

/** The pauses between tries: 10 s in all, since a scanner takes its time over a new folder. */
const PAUSES_MS = [10, 20, 40, 80, 150, 300, 400, ...Array<number>(18).fill(500)];
/** Those of the first second. */
const BLOCKING_PAUSES_MS = PAUSES_MS.slice(0, 7);

/** Windows has the same codes for a lock and for a lack of rights. Elsewhere that lack is final. */
function mayBeLocked(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'EBUSY') return true;
  return process.platform === 'win32' && (code === 'EPERM' || code === 'EACCES');
}

/** Renames a file or folder, and waits up to 10 s for a lock to go. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of PAUSES_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!mayBeLocked(error)) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  await rename(from, to);
}

/** Deletes a file or folder if it is there. The same lock stops that too, and is waited out for 5 s. */
export function removePatiently(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 10, retryDelay: 100 });
}

/** For the repair of a database, which nothing may interrupt. It blocks the thread for up to 1 s. */
export function renamePatientlySync(from: string, to: string): void {
  for (const pause of BLOCKING_PAUSES_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!mayBeLocked(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  renameSync(from, to);
}
