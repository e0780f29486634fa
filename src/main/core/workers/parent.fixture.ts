// A station whose helper hangs. It prints the helper's process id.
import { join } from 'node:path';
import { launchHelper } from './launch.ts';
import { WorkerPool } from './pool.ts';

const launch = launchHelper(join(import.meta.dirname, 'jobs.fixture.ts'), '.');
const pool = new WorkerPool(launch, { name: 'The helper' });
pool.events.on(({ hanging }) => process.stdout.write(String(hanging)));
await pool.run('hang', null);
