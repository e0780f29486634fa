import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * Skips a test whose outside part is absent. `.ci/run` sets SIGHTLINE_TEST_REQUIRE_ALL, which turns
 * the skip into a failure.
 */
export function skipUnless(present, reason, skip) {
  if (present) return;
  if (process.env.SIGHTLINE_TEST_REQUIRE_ALL) throw new Error(`May not be skipped: ${reason}`);
  skip(reason);
}

/** The path of real test data, which is kept beside the checkout for licence reasons. */
export function sharedData(path, skip) {
  const full = resolve(import.meta.dirname, '../../shared/data', path);
  skipUnless(existsSync(full), `../shared/data/${path} is absent`, skip);
  return full;
}
