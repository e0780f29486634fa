import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFiles } from '../../../../test/files.ts';
import { scratchFolder } from '../../../../test/scratch.ts';
import { startStation } from '../../../../test/station.ts';
import { finishSwaps } from './places.ts';

const sdk = JSON.stringify(join(import.meta.dirname, '../../sdk.ts'));

function extension(name, body, manifest = {}) {
  return {
    [`extensions/${name}/extension.json`]: {
      name,
      version: '1.0.0',
      sdk: '*',
      main: 'index.js',
      ...manifest,
    },
    [`extensions/${name}/index.js`]: `import * as sdk from ${sdk}; export default sdk.defineExtension('${name}', (station) => { ${body} });`,
  };
}

test('each extension that cannot load is named with its reason, and the station runs with the others', async () => {
  const route = (name) =>
    `station.route({ method: 'GET', path: '/hello', role: 'viewer', handle: () => sdk.setting('${name}.word', 'none') });`;
  const dataFolder = writeFiles(scratchFolder(), {
    ...extension('good', route('good')),
    ...extension('future', '', { sdk: '>=99' }),
    ...extension('boaster', '', { provides: { devices: ['laser'] } }),
    ...extension('thrower', "throw new Error('No licence.');"),
    ...extension(
      'needy',
      "station.hosted({ name: 'Needy', needs: { a: sdk.token('Absent') }, start() {} });",
    ),
    ...extension(
      'late',
      "station.contribute(sdk.ResultListener, { create() { throw new Error('No printer.'); } });",
    ),
    ...extension(
      'picky',
      "station.options(sdk.defineOptions('picky', sdk.z.object({ speed: sdk.z.number() })));",
    ),
    ...extension('typo', '}{'),
    'extensions/empty/readme.txt': '',
    'extensions/__MACOSX/good/._index.js': '',
    'cell.json': { extensions: { good: { word: 'Grüß dich' } } },
  });
  const { client, status } = await startStation({ dataFolder });
  expect(
    Object.fromEntries(
      (await client.call('extensions.list', {})).map(({ name, reason }) => [name, reason]),
    ),
  ).toEqual({
    good: null,
    future: expect.stringContaining('It needs the SDK >=99'),
    boaster: expect.stringContaining('promises laser'),
    thrower: 'No licence.',
    needy: expect.stringContaining('Missing service: Needy -> Absent'),
    late: 'No printer.',
    picky: expect.stringContaining('picky.speed'),
    typo: expect.any(String),
    empty: expect.stringContaining('extension.json does not exist'),
  });
  expect(await client.call('GET /api/good/hello', {})).toBe('Grüß dich');
  expect((await status()).notices).toHaveLength(8);
});

test('a swap that a kill has cut off leaves the old version, or else the new one with the old kept', async () => {
  const dataFolder = writeFiles(scratchFolder(), {
    'updates/leaving/a/v': 'old',
    'updates/leaving/b/v': 'old',
    'extensions/b/v': 'new',
  });
  await finishSwaps(dataFolder);
  const read = (path) => readFileSync(join(dataFolder, path, 'v'), 'utf8');
  expect(['extensions/a', 'extensions/b', 'updates/previous/b'].map(read)).toEqual([
    'old',
    'new',
    'old',
  ]);
});
