// What the plant did with the release, and so what the data folder holds.
import { plate } from '../plates.js';
import { TECHNICIAN, until } from '../product.js';
import { recipes } from './recipes.js';

class Plant {
  /** For each part, the ids of its inspections' results. */
  parts = [];

  constructor(station) {
    this.station = station;
    this.ask = station.ask.bind(station);
  }

  async inspectionsOf(recipe) {
    const { devices } = await this.ask(`GET /api/v1/recipes/${recipe}`);
    return devices.filter(({ type }) => type === 'inspection').map(({ id }) => id);
  }

  async edit(recipe, path, value) {
    const changes = [{ path: path.split('.'), value }];
    for (const id of await this.inspectionsOf(recipe))
      await this.ask(`PATCH /api/v1/devices/${id}`, { changes });
  }

  commit(recipe, note) {
    return this.ask(`POST /api/v1/recipes/${recipe}/commit`, { note });
  }

  newBatch(batch) {
    return this.ask('POST /api/v1/period', { batch });
  }

  /** Sends one part through, and returns the id of its first result. */
  async inspect(look, partId, request = 'POST /api/v1/inspection/trigger') {
    const { devices } = await this.ask('GET /api/v1/station');
    const expected = devices.filter(({ kind }) => kind === 'inspection').length;
    const before = this.parts.flat().length;
    await this.ask('PUT /api/gate/scene', plate(look));
    await this.ask(request, { partId });
    const heard = await until('the results of a part', async () => {
      const results = (await this.ask('GET /api/gate/heard')).slice(before);
      return results.length === expected && results;
    });
    const order = devices.map(({ id }) => id);
    heard.sort((a, b) => order.indexOf(a.deviceId) - order.indexOf(b.deviceId));
    this.parts.push(heard.map(({ id }) => id));
    return heard[0].id;
  }
}

async function setUp({ ask, station }) {
  await ask('POST /api/v1/accounts', { ...TECHNICIAN, role: 'technician' });
  await station.signIn();
  await ask('POST /api/v1/accounts', { ...TECHNICIAN, name: 'Zoë', role: 'operator' });
  await ask('PUT /api/v1/variables/hole_max', { value: 6.25 });
  await ask('PUT /api/v1/variables/door_url', { value: 'http://camera.invalid/image.png' });
  for (const recipe of recipes) await ask('POST /api/v1/recipes', recipe);
  await ask('DELETE /api/v1/recipes/scrap');
  return (await ask('POST /api/v1/tokens', { name: 'MES', role: 'viewer' })).token;
}

async function runPlates(plant) {
  const { ask, station } = plant;
  await station.activate('plate');
  const [id] = await plant.inspectionsOf('plate');
  const inspection = `/api/v1/inspections/${id}`;
  await plant.inspect('good');
  await ask(`POST ${inspection}/sample`, {});
  for (const tool of ['find', 'surface']) await ask(`POST ${inspection}/tools/${tool}/teach`, {});
  await plant.commit('plate', 'Taught');

  await plant.newBatch('B-100');
  const looks = ['good', 'shifted', 'wide', 'narrow', 'blind', 'stained', 'absent', 'good'];
  const labels = { shifted: 'good', stained: 'bad' };
  for (const [at, look] of [...looks, 'damaged', 'wide', 'good', 'silent'].entries()) {
    const result = await plant.inspect(look, 101 + at);
    if (!labels[look]) continue;
    await until('a stored image', async () => {
      return (await station.send(`GET /api/v1/results/${result}/image`)).status === 200;
    });
    await ask(`PUT ${inspection}/known`, { image: `result:${result}`, label: labels[look] });
  }
  const alarms = await ask('GET /api/v1/alarms');
  const keys = alarms.map(({ key }) => key);
  for (const minutes of [5, 0]) await ask('POST /api/v1/alarms/shelve', { key: keys[0], minutes });
  await ask('POST /api/v1/alarms/acknowledge', { keys });

  await station.activate('cap');
  await station.activate('plate');
  await plant.edit('plate', 'tools.hole.limits.diameter.min', 5.5);
  await plant.inspect('good');
  await plant.commit('plate', 'A lower limit of 5.5 mm');
  await plant.inspect('narrow');
}

async function runPairs(plant) {
  const looks = ['good', 'wide', 'dim', 'dim-and-wide', 'good'];
  await plant.station.activate('pair');
  await plant.newBatch('B-200');
  for (const [at, look] of looks.entries()) await plant.inspect(look, 201 + at);
  // A PLC may repeat a part id, and a trigger from the screen has none.
  await plant.inspect('dim', 205);
  await plant.inspect('damaged', 206);
  await plant.inspect('good');
  await plant.inspect('dim');

  await plant.edit('pair', 'trigger', 'continuous');
  await plant.commit('pair', 'Light barrier');
  await plant.newBatch('B-300 "Nacht"');
  for (const look of looks) await plant.inspect(look, undefined, 'POST /api/gate/barrier');
  await plant.edit('pair', 'trigger', 'command');
  await plant.commit('pair', 'Back to triggers');
}

async function runCaps(plant) {
  await plant.station.activate('cap');
  await plant.newBatch('');
  for (const look of ['good', 'dim']) await plant.inspect(look);
  await plant.newBatch('B-400');
  await plant.inspect('good');
  await plant.ask('PATCH /api/v1/recipes/cap', { newId: 'lid', title: 'Lid' });
  await plant.station.devicesRun();
  for (const look of ['dim', 'dim', 'dim', 'dim', 'dim']) await plant.inspect(look);
  await plant.edit('lid', 'images', 'none');
}

/** Returns the API token that was made, and the results' ids part by part. */
export async function liveThroughHistory(station) {
  const plant = new Plant(station);
  const token = await setUp(plant);
  await runPlates(plant);
  await runPairs(plant);
  await runCaps(plant);
  await station.activate('pair');
  for (const look of ['dim-and-wide', 'good']) await plant.inspect(look);
  await station.activate('bench');
  await plant.inspect('good');
  await plant.edit('bench', 'tools.lamp.limits', { mean: { max: 250 } });
  await plant.inspect('good');
  return { token, parts: plant.parts };
}
