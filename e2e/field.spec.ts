import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, sightline, test } from './station.ts';

const on =
  ({ dataFolder }) =>
  (args, options?) =>
    sightline([...args, '--data', dataFolder], options);

test('commands carry recipes and a whole station to another', async ({ station, other }) => {
  const [here, there] = [on(station), on(other)];
  const [stick, backup, bundle] = ['a.slrecipe', 'a.slbackup', 'a.zip'].map((name) =>
    join(station.dataFolder, name),
  );
  const [{ id }] = (await station.api('GET', '/recipes/flange')).devices;
  await station.api('PATCH', `/devices/${id}`, {
    changes: [
      { path: ['exposure_us'], value: 900 },
      { path: ['frame_rate'], value: 1 },
    ],
  });
  expect((await here(['recipe', 'diff', 'flange'])).stdout).toMatch(
    /Top +Exposure +4000 µs +900 µs/,
  );
  await station.api('POST', '/recipes/flange/commit', { note: 'darker' });
  const door = {
    type: 'url-camera',
    name: 'Door',
    params: { url: 'http://127.0.0.1:9/', password: 'hunter22' },
  };
  await station.api('POST', '/recipes', { title: 'Door', devices: [door] });
  expect((await here(['recipe', 'history', 'flange'])).stdout).toMatch(/^2 .* darker$/m);
  expect((await here(['recipe', 'duplicate', 'gear'])).stdout).toBe('gear_1\n');
  expect((await here(['recipe', 'export', 'flange', 'gear_1', '-o', stick])).code).toBe(0);
  expect((await here(['recipe', 'delete', 'gear_1'])).code).toBe(0);

  expect((await there(['recipe', 'import', stick, '--dry-run'])).stdout).toMatch(
    /flange\): changed, active here.*gear_1\): new/s,
  );
  expect(await there(['recipe', 'import', stick])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--on-conflict'),
  });
  const imported = await there(['recipe', 'import', stick, '--on-conflict', 'duplicate', '--json']);
  expect(JSON.parse(imported.stdout).recipes.map(({ id }) => id)).toEqual(['flange_1', 'gear_1']);
  expect((await there(['recipe', 'show', 'flange_1'])).stdout).toContain('"exposure_us": 900');

  const input = 'correct horse\n';
  expect((await here(['backup', 'create', backup, '--passphrase'], { input })).code).toBe(0);
  expect(await there(['backup', 'restore', backup], { input })).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect((await there(['recipe', 'activate', 'door'])).code).toBe(0);
  expect([(await here(['support-bundle', '-o', bundle])).code, existsSync(bundle)]).toEqual([
    0,
    true,
  ]);
});

test('a kill during an import or a restore leaves the old station or the new', async ({
  station,
}) => {
  test.slow();
  const api = station.api.bind(station);
  const settings = join(station.dataFolder, 'cell.json');
  const fetched = async (path, body) => {
    const { download } = await api('POST', path, body);
    return station.download(download);
  };
  await api('POST', '/recipes', { title: 'idle' });
  await api('POST', '/recipes/idle/activate');
  const blank = await fetched('/backups', {});
  const { id, devices } = await api('POST', '/recipes/replay/duplicate');
  for (let count = 0; count < 20; count++) {
    await api('POST', `/devices/${devices[0].id}/files`, {
      upload: await station.upload(`${count}.bin`, randomBytes(20_000)),
    });
  }
  await api('POST', `/recipes/${id}/commit`);
  const archive = await fetched('/exports', { ids: [id, 'gear'] });
  writeFileSync(settings, '{}');
  const full = await fetched('/backups', {});

  /** Also that each file which a recipe names is whole on the disk. */
  const observe = async () => {
    const recipes = await api('GET', '/recipes');
    for (const { id } of recipes) {
      for (const device of (await api('GET', `/recipes/${id}`)).devices) {
        const hasSmallFiles = device.type === 'instructions' || id === 'tray';
        const least = hasSmallFiles ? 1 : 20_000;
        for (const { size } of await api('GET', `/devices/${device.id}/files`))
          expect(size).toBeGreaterThanOrEqual(least);
      }
    }
    expect([
      (await api('GET', '/station')).notices,
      readdirSync(station.dataFolder).includes('restore'),
    ]).toEqual([[], false]);
    return { recipes: recipes.length, settings: existsSync(settings) };
  };
  const restore = async (backup) => [
    '/backups/restore',
    { upload: await station.upload('b.slbackup', backup) },
  ];
  const choices = [
    { id, choice: 'keep-both' },
    { id: 'gear', choice: 'keep-both' },
  ];
  const steps = [
    async () => [await restore(blank), { recipes: 7, settings: false }],
    async (now) => [
      ['/imports', { upload: await station.upload('a', archive), recipes: choices }],
      { ...now, recipes: now.recipes + 2 },
    ],
    async () => [await restore(full), { recipes: 8, settings: true }],
  ];
  // Each is timed once, so that the kills fall within it on any machine.
  const durations = [];
  for (const step of steps) {
    const [request, after] = await step(await observe());
    const began = performance.now();
    await api('POST', ...request);
    durations.push(performance.now() - began);
    expect(await observe()).toEqual(after);
  }
  for (const [count, percent] of fc
    .sample(fc.integer({ min: 30, max: 130 }), { seed: 5, numRuns: 12 })
    .entries()) {
    const before = await observe();
    const [request, after] = await steps[count % 3](before);
    const acknowledged = api('POST', ...request).then(
      () => true,
      () => false,
    );
    await delay((durations[count % 3] * percent) / 100);
    await station.stop('SIGKILL');
    await station.start();
    expect((await acknowledged) ? [after] : [before, after]).toContainEqual(await observe());
  }
});
