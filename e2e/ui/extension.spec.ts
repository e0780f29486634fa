import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { packageFolder, pinnedNode } from '../../bin/pinned-node.js';
import { writeFiles } from '../../test/files.ts';
import { ready, sightline } from '../station.ts';
import { expect, Panel, test } from './panel.ts';
import { expectMoving } from './pixels.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

test('an integrator scaffolds an extension, installs it, and has its camera, route and panel', async ({
  page,
  unstarted: station,
  other: workshop,
}) => {
  const folder = join(workshop.dataFolder, 'stripe-cam');
  const command = (...args) => sightline([...args, '--data', station.dataFolder]);
  expect(await command('extension', 'new', folder)).toMatchObject({ code: 0 });
  expect(await command('extension', 'test', folder)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('pass 1'),
  });
  execFileSync(
    pinnedNode(),
    [join(packageFolder, 'node_modules/typescript/bin/tsc'), '-p', folder],
    { stdio: 'inherit' },
  );
  for (const source of [folder, join(packageFolder, 'examples/my-first-extension')])
    expect(await command('extension', 'install', source)).toMatchObject({ code: 0 });
  writeFiles(station.dataFolder, {
    'extensions/rusty/extension.json': { name: 'rusty', version: '0.9.0', sdk: '<0.1.0' },
  });

  await station.start();
  const devices = [
    { type: 'stripe-cam', name: 'Own' },
    { type: 'greeter', name: 'Greeter', params: { greeting: 'Moin' } },
  ];
  await station.api('POST', '/recipes', { title: 'own', devices });
  await station.api('POST', '/recipes/own/activate');
  const panel = new Panel(page, station.url);
  await panel.open();
  await expectMoving(panel.image('Own'));
  const answer = async (path, method) =>
    (await fetch(`${station.url}/api/${path}`, { method })).json();
  expect((await answer('stripe-cam/frames')).frames).toBeGreaterThan(1);
  expect([
    await answer('my-first-extension/greet'),
    await answer('my-first-extension/greet/Ada', 'POST'),
  ]).toEqual(['Hello, world!', 'Moin, Ada! You are number 1.']);

  await panel.goTo('Panels');
  await expect(page.frameLocator('iframe').locator('#count')).toHaveText(/^\d+$/);
  await panel.open('service/extensions');
  await expect(page.getByRole('row', { name: 'rusty' })).toContainText('It needs the SDK <0.1.0');
  await expect(page.getByRole('row', { name: 'stripe-cam' })).toContainText('Running');
  await expectUsable(page, 'Extensions');

  expect(await command('extension', 'remove', 'stripe-cam')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"own" would no longer run'),
  });
  expect(await command('integrity', 'compatibility')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/rusty 0.9.0 would break.*stripe-cam 1.0.0 works/s),
  });
  await command('extension', 'remove', 'rusty');
  expect(
    JSON.parse((await command('integrity', 'validate', '--strict', '--format', 'json')).stdout),
  ).toMatchObject({ passed: true, score: 1 });
});

test("the tutorial's first station runs as a program of its own", async ({
  unstarted: { dataFolder },
}) => {
  const env = { ...process.env, SIGHTLINE_WEB__PORT: '0' };
  const program = spawn(
    pinnedNode(),
    [join(packageFolder, 'examples/first-station.ts'), dataFolder],
    { env },
  );
  try {
    const status = await (await fetch(`${await ready(program)}/api/v1/station`)).json();
    expect(status).toMatchObject({
      activeRecipe: { title: 'Gear' },
      devices: [{ type: 'simulated-camera' }],
    });
  } finally {
    program.kill('SIGINT');
  }
  expect(await once(program, 'exit')).toEqual([0, null]);
});
