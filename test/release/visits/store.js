// All that station.db and the files beside it hold, from the data folder and from the backup.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TECHNICIAN } from '../product.js';
import { answersTo, copyData, keyed, steady } from './records.js';

async function recipeRequests({ id, revision }, station) {
  const recipe = `GET /api/v1/recipes/${id}`;
  const { devices } = await station.ask(recipe);
  return [
    recipe,
    `${recipe}/revisions`,
    `${recipe}/thumbnail`,
    ...(revision > 1 ? [`${recipe}/compare?revision=1&toRevision=${revision}`] : []),
    ...devices.map((device) => `GET /api/v1/devices/${device.id}/files`),
  ];
}

/** From the first recipe to the backup, which was the last thing done. A start adds entries. */
async function trails(station, to) {
  const { created: from } = await station.ask('GET /api/v1/recipes/bench');
  const { entries } = await station.ask(`GET /api/v1/audit?limit=1000&from=${from}&to=${to}`);
  const events = await station.ask('GET /api/v1/alarms/history?limit=1000');
  return { audit: entries, alarmHistory: events.filter(({ time }) => from <= time && time <= to) };
}

async function signIns(station, token) {
  const signIn = (name, password) => station.send('POST /api/v1/session', { name, password }, null);
  const operator = await signIn('zoë', TECHNICIAN.password);
  const sessionOf = async (key) => (await station.send('GET /api/v1/session', undefined, key)).body;
  return {
    operator: await sessionOf(operator.body.token),
    token: await sessionOf(token),
    wrongPassword: (await signIn('Zoë', 'not the password')).status,
    nobody: (await station.send('GET /api/v1/recipes', undefined, null)).status,
  };
}

/** Of the taught tools, on the known images. */
async function trial(station) {
  await station.activate('plate');
  const { devices } = await station.ask('GET /api/v1/recipes/plate');
  const tried = await station.ask(`POST /api/v1/inspections/${devices[1].id}/trials`, {});
  return tried.map(({ thumbnail: _, ...verdicts }) => verdicts);
}

async function readStore({ product, fixtures, facts }) {
  await using station = await product.serve();
  await station.signIn();
  await station.devicesRun();
  const upload = await station.upload(join(fixtures, 'station.slbackup'));
  const backup = await station.ask(`GET /api/v1/backups/facts?upload=${upload}`);
  const lists = ['recipes', 'deleted-recipes', 'variables', 'variable-uses', 'accounts', 'tokens'];
  const requests = [...lists, 'recipes/cap'].map((name) => `GET /api/v1/${name}`);
  for (const recipe of await station.ask('GET /api/v1/recipes'))
    requests.push(...(await recipeRequests(recipe, station)));
  const { name, activeRecipe } = await station.ask('GET /api/v1/station');
  // A start may raise the active ones anew.
  const alarms = await station.ask('GET /api/v1/alarms');
  return {
    station: { name, activeRecipe },
    backup,
    answers: await answersTo(station, [...requests, 'GET /api/recipe/get_all']),
    alarms: keyed(
      alarms.map((alarm) => (alarm.active ? steady(alarm) : alarm)),
      'key',
    ),
    ...(await trails(station, backup.created)),
    signIns: await signIns(station, facts.token),
    trial: await trial(station),
  };
}

export async function store(visit) {
  await copyData(visit, 'gate');
  return readStore(visit);
}

export async function backup(visit) {
  const { product, fixtures } = visit;
  await product.run('extension', 'install', join(fixtures, 'gate.tgz'));
  await product.run('backup', 'restore', join(fixtures, 'station.slbackup'));
  const settings = readFileSync(join(product.dataFolder, 'config/plant.yaml'), 'utf8');
  return { settings, ...(await readStore(visit)) };
}
