/** Milliseconds of a clock that never jumps and that all processes share. */
export function sharedNow(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

/** A pause between the two readings makes the difference too small, so the greatest is the best. */
const OFFSET_MS = Math.max(...Array.from({ length: 8 }, () => performance.now() - sharedNow()));

/** The same moment by this process's `performance.now()`. */
export function ownTime(shared: number): number {
  return shared + OFFSET_MS;
}
