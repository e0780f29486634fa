// Each step starts what it needs, so that one failure does not hide the rest.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { newFolder, packageFolder, Station, sightline, until } from './station.js';

const cell = new Station('Zelle 3 – Prüfung größerer Teile');
const spare = new Station('Ersatz für Zelle 3');
const stick = newFolder('Stick für Übergabe');

/** libuv's flag to open a file as a virus scanner does, shared with nobody. */
const EXCLUSIVE = 0x10000000;

const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));
const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const recipesOf = async (station) =>
  JSON.parse(await station.command(['recipe', 'list', '--json']));
const newest = async (query) => (await cell.api('GET', `/results?limit=1&${query}`)).results[0];

/** An extension that tells its version and the station's process id. */
function writeProbe(folder, version) {
  const manifest = { name: 'probe', version, sdk: '*', main: 'index.mjs' };
  const code = `import { defineExtension } from 'sightline/sdk';
    const handle = () => ({ version: '${version}', pid: process.pid });
    export default defineExtension('probe', (station) => {
      station.route({ method: 'GET', path: '/facts', summary: '', role: 'viewer', handle });
    });`;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, 'extension.json'), JSON.stringify(manifest));
  fs.writeFileSync(join(folder, 'index.mjs'), code);
  return folder;
}

async function probe() {
  await cell.start();
  return (await cell.fetch('/api/probe/facts')).json();
}

/** Activates a new recipe whose small parts wait for a trigger. */
async function runLampCheck(id, mean) {
  const camera = { trigger_mode: 'On', width: 64, height: 64 };
  const check = { tools: { lamp: { type: 'brightness', limits: { mean } } } };
  const devices = [
    { type: 'simulated-camera', name: 'Oben', params: camera },
    { type: 'inspection', name: 'Prüfung', params: check },
  ];
  await cell.api('POST', '/recipes', { id, title: `Lämpchen ${id}`, devices });
  await cell.api('POST', `/recipes/${id}/activate`, {});
}

/** Parts as a PLC was shown them. */
async function triggerParts(count) {
  const args = ['plc-sim', '--count', String(count), '--interval', '0', '--json'];
  return linesOf(await cell.command(args));
}

async function expectStored(parts) {
  for (const { resultId, partId, pass } of parts) {
    const stored = await cell.api('GET', `/results/${resultId}`);
    assert.deepEqual([stored.partId, stored.pass], [partId, pass]);
  }
}

fs.mkdirSync(join(cell.dataFolder, 'config'));
fs.writeFileSync(join(cell.dataFolder, 'config/plc.yaml'), 'modbus:\r\n  socket: 127.0.0.1:0\r\n');
writeProbe(join(cell.dataFolder, 'extensions/probe'), '1.0.0');

export const steps = {
  async 'serve shows its pages, and judges and stores parts of the demo'() {
    await cell.start();
    for (const path of ['/', '/page/instructions'])
      assert.match(await (await cell.fetch(path)).text(), /<html/);
    const good = await until('good part', () => newest('verdict=pass'));
    assert.ok((await cell.api('GET', `/results/${good.id}`)).tools.length > 0);
    assert.deepEqual((await cell.api('GET', '/station')).notices, []);
  },

  async 'recipe activate switches the running station'() {
    await cell.start();
    await cell.command(['recipe', 'activate', 'gear']);
    await until('good gear', () => newest('recipeId=gear&verdict=pass'));
  },

  async 'a reject keeps its image'() {
    await cell.start();
    await runLampCheck('dark', { max: 1 });
    await cell.api('POST', '/inspection/trigger', {});
    await until('image', async () => (await newest('recipeId=dark'))?.hasImage);
    const { id, pass } = await newest('recipeId=dark');
    const image = Buffer.from(await (await cell.fetch(`/api/v1/results/${id}/image`)).bytes());
    const [signature, width] = [image.toString('latin1', 1, 4), image.readUInt32BE(16)];
    assert.deepEqual([pass, signature, width], [false, 'PNG', 64]);
  },

  async 'a PLC triggers parts over Modbus, and results export lists them'() {
    await cell.start();
    await runLampCheck('lamp', { min: 0 });
    const parts = await triggerParts(5);
    assert.deepEqual(
      parts.map(({ pass }) => pass),
      Array(5).fill(true),
    );
    await expectStored(parts);
    const file = join(stick, 'Ergebnisse März.csv');
    await cell.command(['results', 'export', '--recipe', 'lamp', '-o', file]);
    assert.equal(fs.readFileSync(file, 'utf8').match(/,Prüfung,pass,/g)?.length, 5);
  },

  async 'a second station on the same data is refused'() {
    await cell.start();
    await assert.rejects(cell.command(['serve', '--port', '0']), /Another Sightline is using/);
  },

  async 'inspect reads a code from an image file'() {
    const args = ['inspect', '--tool', 'code', '--json', resolve('images/Code.png')];
    const [{ pass, text }] = linesOf(await cell.command(args));
    assert.deepEqual([pass, text], [true, 'A-17']);
  },

  async 'an exported recipe is imported on another station, and judges there'() {
    const file = join(stick, 'Träger.slrecipe');
    await cell.command(['recipe', 'export', 'bracket', '-o', file]);
    await spare.command(['recipe', 'import', file, '--on-conflict', 'duplicate']);
    const images = [resolve('images/Gut.png'), resolve('images/Beschädigt.png')];
    const args = ['inspect', '--recipe', 'bracket_1', '--json', ...images];
    const [good, damaged] = linesOf(await spare.command(args));
    assert.deepEqual([good.pass, Math.round(good['Bore 1.diameter'])], [true, 11]);
    assert.deepEqual([damaged.pass, damaged.file], [false, images[1]]);
  },

  async 'a save waits for a file that another program has locked'() {
    const folder = newFolder('Gesperrt');
    const file = join(folder, 'Rezept.slrecipe');
    fs.writeFileSync(file, 'old');
    const lock = fs.openSync(file, fs.constants.O_RDONLY | EXCLUSIVE);
    fs.writeFileSync(join(stick, 'other'), '');
    assert.throws(() => fs.renameSync(join(stick, 'other'), file), /EPERM|EBUSY/);
    const scan = async () => {
      await until('draft of the file', () => fs.readdirSync(folder).length > 1);
      // How long the scanner takes.
      await sleep(2000);
      fs.closeSync(lock);
    };
    await Promise.all([cell.command(['recipe', 'export', 'lamp', '-o', file]), scan()]);
    assert.equal(fs.readFileSync(file, 'latin1').slice(0, 2), 'PK');
  },

  async 'a backup is restored on the running station, and on a stopped one'() {
    await cell.start();
    const file = join(stick, 'Sicherung März.slbackup');
    const passphrase = 'größer als zwölf\r\n';
    const titlesOf = (recipes) => recipes.map(({ title, active }) => [title, active]);
    const before = titlesOf(await cell.api('GET', '/recipes'));
    await cell.command(['backup', 'create', file, '--passphrase'], passphrase);
    await cell.api('POST', '/recipes', { title: 'Später' });
    await cell.command(['backup', 'restore', file], passphrase);
    assert.deepEqual(titlesOf(await cell.api('GET', '/recipes')), before);
    await spare.command(['backup', 'restore', file], passphrase);
    assert.deepEqual(titlesOf(await recipesOf(spare)), before);
  },

  async 'a killed station starts again with all that the PLC was shown'() {
    const { pid } = await probe();
    const shown = await triggerParts(3);
    process.kill(pid, 'SIGKILL');
    assert.notEqual(await cell.end(), 0);
    await cell.start();
    await expectStored(shown);
    const [next] = await triggerParts(1);
    assert.ok(next.resultId > shown.at(-1).resultId, 'An id was given twice.');
  },

  async 'closing the IPC channel stops the station cleanly'() {
    await cell.start();
    assert.equal(await cell.stop(), 0);
    const log = linesOf(fs.readFileSync(join(cell.dataFolder, 'logs/sightline.log'), 'utf8'));
    assert.equal(log.at(-1).msg, 'The station has stopped');
    const left = fs.readdirSync(cell.dataFolder).filter((name) => /\.control$|-wal$/.test(name));
    assert.deepEqual(left, []);
  },

  async 'a new extension passes its tests, is installed, and its camera runs'() {
    const folder = join(stick, 'Kamera für Ölwannen');
    await sightline(['extension', 'new', folder, '--name', 'acme']);
    assert.match(await sightline(['extension', 'test', folder]), /pass [1-9]/);
    await spare.command(['extension', 'install', folder]);
    await spare.start();
    try {
      const devices = [{ type: 'acme', name: 'Kamera' }];
      await spare.api('POST', '/recipes', { id: 'acme', title: 'Acme', devices });
      await spare.api('POST', '/recipes/acme/activate', {});
      await until(
        'frame',
        async () => (await (await spare.fetch('/api/acme/frames')).json()).frames,
      );
    } finally {
      await spare.stop();
    }
  },

  async 'an extension is updated and rolled back'() {
    await cell.stop();
    const next = writeProbe(join(stick, 'Fühler 2'), '2.0.0');
    // As from a write-protected stick. A copy keeps the mark.
    fs.chmodSync(join(next, 'index.mjs'), 0o444);
    await cell.command(['update', next]);
    assert.equal((await probe()).version, '2.0.0');
    await cell.stop();
    await cell.command(['update', '--rollback']);
    assert.equal((await probe()).version, '1.0.0');
  },

  async 'Sightline is updated and rolled back'() {
    await cell.stop();
    const version = async () => (await sightline(['--version'])).trim();
    await cell.command(['update', resolve('next.tgz')]);
    assert.equal(await version(), readJson('package/package.json').version);
    await cell.command(['update', '--rollback']);
    assert.equal(await version(), readJson(join(packageFolder, 'package.json')).version);
    assert.equal((await recipesOf(cell)).find(({ active }) => active).id, 'lamp');
  },
};
