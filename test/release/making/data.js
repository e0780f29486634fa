import { once } from 'node:events';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { create as pack } from 'tar';
import { liveThroughHistory } from './history.js';
import { bench } from './recipes.js';

const SETTINGS = `station:
  name: Cell 3
results:
  keep_days: 36500 # or the results would be deleted as the fixture grows old
  min_free_mb: 0
backup:
  interval_hours: 0
`;

/** They name the machine that made them, or are copies of what is kept. */
const LEFT_OUT = ['logs', 'backups', 'extensions', 'updates', 'transfers', 'station.lock'];

async function packExtensions(release, fixtures, scratch) {
  await release.run('extension', 'new', join(scratch, 'stripes'));
  cpSync(join(import.meta.dirname, '../gate'), join(scratch, 'gate'), { recursive: true });
  for (const name of ['stripes', 'gate']) {
    const file = join(fixtures, `${name}.tgz`);
    const filter = (path) => !path.includes('node_modules');
    await pack({ file, cwd: scratch, gzip: true, portable: true, noMtime: true, filter }, [name]);
  }
}

/** Through the library, since the command would add the demo's large recipes. */
async function createStore({ folder, dataFolder }) {
  mkdirSync(join(dataFolder, 'config'), { recursive: true });
  writeFileSync(join(dataFolder, 'config/plant.yaml'), SETTINGS);
  const { startStation, builtIn } = createRequire(join(folder, 'package.json'))('sightline');
  const extensions = builtIn('simulated-camera', 'inspection', 'tools', 'alarms');
  await (await startStation({ dataFolder, extensions, recipes: [bench] })).stop();
}

async function saveArchives(station, fixtures) {
  const ids = ['plate', 'pair', 'door'];
  for (const [name, request, input] of [
    ['recipes.slrecipe', 'POST /api/v1/exports', { ids }],
    ['station.slbackup', 'POST /api/v1/backups', {}],
  ]) {
    const { download } = await station.ask(request, input);
    writeFileSync(join(fixtures, name), await station.download(download));
  }
}

/** Writes the data folder, the archives and the extensions. Returns what the history tells. */
export async function makeData(release, fixtures, scratch) {
  await packExtensions(release, fixtures, scratch);
  await createStore(release);
  await release.run('extension', 'install', join(fixtures, 'gate.tgz'));

  // It hangs up on everyone, so every result waits in the outbox.
  await using broker = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(broker, 'listening');
  let facts;
  {
    const url = `mqtt://127.0.0.1:${broker.address().port}`;
    await using station = await release.serve({ SIGHTLINE_MQTT__URL: url });
    facts = await liveThroughHistory(station);
    await saveArchives(station, fixtures);
  }
  const data = join(fixtures, 'data');
  cpSync(release.dataFolder, data, { recursive: true });
  for (const name of LEFT_OUT) rmSync(join(data, name), { recursive: true, force: true });
  return facts;
}
