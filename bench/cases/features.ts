// `sightline camera features` on a large description, from the start of the process to its end.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { descriptionFile, largeDescription } from '../../test/descriptions.ts';
import { compared, inTurns, millisecondsOf, type Row } from '../measure.ts';
import { startFakeCamera } from '../needs.ts';

const FEATURES = 2000;
/** Not bin/sightline.js, which in a checkout first looks whether the build is stale. */
const CLI = join(import.meta.dirname, '../../out/main/cli.cjs');

function listing(program: string, args: string[]): () => Promise<number> {
  return () =>
    millisecondsOf(async () => {
      const { stdout } = await promisify(execFile)(program, args, { maxBuffer: 1e8 });
      if (!stdout.includes(`Value${FEATURES - 1}`)) throw new Error('The listing is not whole.');
    });
}

export async function measure(): Promise<Row[]> {
  using description = descriptionFile(largeDescription(FEATURES));
  const fake = await startFakeCamera(description.path);
  const data = mkdtempSync(join(tmpdir(), 'sightline-bench-'));
  const row = async (name: string, camera: string, peerArgs: string[]): Promise<Row> => {
    const ours = listing(process.execPath, [CLI, '--data', data, 'camera', 'features', camera]);
    const times = await inTurns(3, ours, listing('arv-tool-0.8', [...peerArgs, 'features']), 1);
    return compared(name, times, 'ms', 'at most 3', (ratio) => ratio <= 3);
  };
  try {
    return [
      await row('List 2,000 features, by address', '127.0.0.1', ['-a', '127.0.0.1']),
      await row('List 2,000 features, with a search', 'GV01', []),
    ];
  } finally {
    await fake.kill();
    rmSync(data, { recursive: true, force: true });
  }
}
