// The product as it is built, for benchmarks that run a station within their own process.
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RunningStation, StationPlan } from '../src/main/library.ts';

const require = createRequire(import.meta.url);
const library: typeof import('../src/main/library.ts') = require('sightline');
export const sdk: typeof import('../src/main/sdk.ts') = require('sightline/sdk');
export const unstable: typeof import('../src/main/unstable.ts') = require('sightline/unstable');

/** With every built-in extension but the demo, on a data folder that goes with it. */
export async function withStation<T>(
  { extensions = [], recipes, settings }: Partial<StationPlan>,
  work: (station: RunningStation) => Promise<T>,
): Promise<T> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'sightline-bench-'));
  const station = await library.startStation({
    dataFolder,
    recipes,
    settings: { web: { port: 0 }, ...settings },
    extensions: [...library.builtIn().filter(({ name }) => name !== 'demo'), ...extensions],
  });
  try {
    return await work(station);
  } finally {
    await station.stop();
    rmSync(dataFolder, { recursive: true, force: true });
  }
}
