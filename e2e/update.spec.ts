import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { create as pack } from 'tar';
import { packageFolder, pinnedNode } from '../bin/pinned-node.js';
import { writeFramework } from '../scripts/framework.js';
import { writeFiles } from '../test/files.ts';
import { command, expect, sightline, test } from './station.ts';

/** An extension with a table of its own, and a device that does `start`. */
function counter(folder, version, migrations, start = '') {
  return writeFiles(join(folder, version), {
    'extension.json': { name: 'counter', version, sdk: '*', main: 'index.mjs' },
    'index.mjs': `import { defineExtension, z } from 'sightline/sdk';
      import { Store, StoreSchema } from 'sightline/unstable';
      export default defineExtension('counter', (station) => {
        station.contribute(StoreSchema, { create: () => ({ owner: 'counter', migrations: ${JSON.stringify(migrations)} }) });
        station.device({ type: 'counter', params: z.object({}), start() { ${start}; return []; } });
        station.route({ method: 'GET', path: '/rows', summary: '', role: 'viewer', needs: { store: Store },
          handle: ({ store }) => ['${version}', store.sql('SELECT * FROM counts').all()] });
      });`,
  });
}

test('a broken or killed update of an extension leaves version and data as they were, and a good one rolls back', async ({
  unstarted: station,
  other: { dataFolder: stick },
}) => {
  test.slow();
  const data = ['--data', station.dataFolder];
  const first = 'CREATE TABLE counts (n); INSERT INTO counts VALUES (7)';
  const observe = async () => {
    await station.start();
    const rows = await (await fetch(`${station.url}/api/counter/rows`)).json();
    return [rows, (await station.api('GET', '/station')).devices[0].state];
  };
  await sightline(['extension', 'install', counter(stick, '1.0.0', [first]), ...data]);
  await station.start();
  await station.api('POST', '/recipes', {
    title: 'count',
    devices: [{ type: 'counter', name: 'Counter' }],
  });
  await station.api('POST', '/recipes/count/activate');
  const good = counter(stick, '2.0.0', [first, 'UPDATE counts SET n = 8']);
  expect(await sightline(['update', good, ...data])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('The station is running'),
  });
  expect(await sightline(['update', good, '--dry-run', ...data])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('from 1.0.0 to 2.0.0'),
  });
  await station.stop();

  const refusals = [
    [
      counter(stick, '1.1.0', [first], "eval('1')"),
      /did not pass the checks.*index.mjs:5: critical safety-bypass/s,
    ],
    [
      counter(stick, '1.2.0', [first, 'DELETE FROM counts'], "throw new Error('No driver.')"),
      /failed its trial.*Counter does not run. No driver/s,
    ],
  ];
  for (const [source, reason] of refusals)
    expect(await sightline(['update', source, ...data])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(reason),
    });
  const killed = spawn(command[0], [command[1], 'update', good, ...data], { detached: true });
  await new Promise((resolve) =>
    killed.stderr.on('data', (text) => String(text).includes('on trial') && resolve()),
  );
  process.kill(-killed.pid, 'SIGKILL');
  await once(killed, 'exit');
  expect(await observe()).toEqual([['1.0.0', [{ n: 7 }]], 'running']);
  await station.stop();

  expect(await sightline(['update', good, ...data])).toMatchObject({ code: 0 });
  expect(await observe()).toEqual([['2.0.0', [{ n: 8 }]], 'running']);
  await station.stop();
  expect(await sightline(['update', '--rollback', ...data])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('as they were before the update'),
  });
  expect(await observe()).toEqual([['1.0.0', [{ n: 7 }]], 'running']);
});

test('an installed Sightline is updated beside itself, refuses a damaged or broken package, and rolls back', async ({
  unstarted: { dataFolder },
  other: { dataFolder: disk },
}) => {
  test.slow();
  const manifest = JSON.parse(readFileSync(join(packageFolder, 'package.json'), 'utf8'));
  const build = (name, version, change = () => {}) => {
    const folder = writeFiles(join(disk, name), { 'package.json': { ...manifest, version } });
    for (const part of ['bin', 'out/main', 'out/preload', 'out/renderer', 'resources'])
      cpSync(join(packageFolder, part), join(folder, part), { recursive: true });
    change(folder);
    writeFramework(folder);
    return folder;
  };
  const installed = build('installed', '0.1.0');
  symlinkSync(join(packageFolder, 'node_modules'), join(installed, 'node_modules'), 'junction');
  const run = (...args) =>
    new Promise((resolve) => {
      execFile(
        pinnedNode(),
        [join(installed, 'bin/sightline.js'), ...args, '--data', dataFolder],
        (error, stdout, stderr) => resolve(`${error?.code ?? 0} ${stdout}${stderr}`),
      );
    });
  await run('recipe', 'activate', 'replay');

  const broken = build('broken', '0.2.0', (folder) =>
    writeFiles(folder, { 'out/main/cli.cjs': "throw new Error('Bad build.');" }),
  );
  expect(await run('update', broken)).toMatch(/^1 .*failed its trial.*Bad build/s);
  appendFileSync(join(broken, 'out/main/sdk.cjs'), ' ');
  expect(await run('update', broken)).toMatch(
    /^1 .*sdk.cjs: This protected file has been changed/s,
  );
  expect(await run('--version')).toBe('0 0.1.0\n');

  build('package', '0.2.1');
  await pack({ file: join(disk, 'sightline.tgz'), cwd: disk, gzip: { level: 1 } }, ['package']);
  expect(await run('update', join(disk, 'sightline.tgz'))).toMatch(
    /^0 Updated sightline from 0.1.0 to 0.2.1/,
  );
  expect(await run('--version')).toBe('0 0.2.1\n');
  expect(await run('update', '--rollback')).toMatch(/^0 Rolled back .* The data are unchanged/);
  expect([await run('--version'), await run('recipe', 'list')]).toEqual([
    '0 0.1.0\n',
    expect.stringMatching(/Image replay +active/),
  ]);
});
