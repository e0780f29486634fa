import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Broker } from '../../test/broker.ts';
import { sightline } from '../station.ts';
import { expect, Panel, setParams, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

let broker = null;
test.afterAll(() => broker?.remove());

test('a technician commissions the PLC link, and sends a recipe to another station', async ({
  page,
  unstarted: station,
  other,
}) => {
  Broker.skipUnlessInstalled((reason) => test.skip(true, reason));
  broker = new Broker();
  await broker.start();
  const configure = ({ dataFolder }, name, more) => {
    const mqtt = { url: broker.url, commands: true, role: 'technician' };
    writeFileSync(
      join(dataFolder, 'line.json'),
      JSON.stringify({ station: { name }, mqtt, ...more }),
    );
  };
  configure(station, 'Cell 1', {
    modbus: { socket: '127.0.0.1:0' },
    opcua: { socket: '127.0.0.1:0' },
  });
  configure(other, 'Cell 2');
  await Promise.all([station.start(), other.start()]);
  await other.api('POST', '/recipes/replay/activate');
  await setParams(station, 'flange', { trigger_mode: 'On', defect_percent: 0 });
  const command = (...args) => sightline([...args, '--data', station.dataFolder]);

  const panel = new Panel(page, station.url);
  await panel.open('tune');
  await page.getByRole('radio', { name: 'Inspection' }).click();
  await page.getByRole('button', { name: /^Bore 1/ }).click();
  await page.getByRole('button', { name: /^Diameter/ }).click();
  await page.getByText('Send to the PLC').click();
  await expect(page.getByText('Sent to the PLC as value 1')).toBeVisible();
  await panel.button('Commit').click();
  await expect(page.getByText('Committed as revision 2')).toBeVisible();

  await panel.open('service/links');
  await expect(page.getByRole('button', { name: /^OPC UA/ })).toContainText(
    'opc.tcp://127.0.0.1:',
    { timeout: 60_000 },
  );
  const { code, stdout } = await command(
    'plc-sim',
    '--count',
    '3',
    '--interval',
    '20',
    '--recipes',
    '1',
    '--json',
  );
  expect([
    code,
    ...stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ]).toMatchObject([
    0,
    ...[1, 2, 3].map((partId) => ({
      partId,
      pass: true,
      recipe: 1,
      measurements: [expect.closeTo(18, 0)],
    })),
  ]);
  await expect(page.locator('[data-bit="online"]').getByRole('img')).toHaveAccessibleName('high');
  await expect(page.locator('[data-bit="pass"] path').last()).toHaveAttribute(
    'd',
    /V1H\d+V9.*V1H\d+V9/,
  );
  await expect(page.getByRole('button', { name: /^Modbus/ })).toContainText(
    'heartbeat has stood still',
  );
  await command('plc-sim', '--count', '1', '--recipes', '99');
  await expect(page.getByRole('button', { name: /^Modbus/ })).toContainText(
    'Recipe 99 was refused',
  );
  await expectUsable(page, 'Links');
  // The second run of the simulator has had the heartbeat going again.
  await expect
    .poll(() => station.api('GET', '/links'))
    .toContainEqual(expect.objectContaining({ name: 'modbus', state: 'down' }));
  const metrics = await (await fetch(`${station.url}/metrics`)).text();
  expect(metrics).toMatch(
    /^sightline_results_total\{recipe="flange",verdict="pass",cause=""\} \d+$/m,
  );
  expect(metrics).toMatch(
    /^sightline_link_up\{link="modbus"\} 0\nsightline_link_up\{link="mqtt"\} 1$/m,
  );

  await page.getByRole('link', { name: 'Fleet' }).click();
  await expect(page.getByRole('row', { name: 'Cell 2' })).toContainText('Image replay');
  await expectUsable(page, 'Fleet');
  await panel.button('Flange DN40', page.getByRole('main')).click();
  await expect(page.getByRole('row', { name: 'Top › Trigger' })).toContainText('On');
  await expectUsable(page, 'Fleet differences');
  await panel.button('Close').click();
  expect(await command('fleet', 'push', 'flange', '--all')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Cell 2 +replaced/),
  });
  await expect(page.getByText('Each recipe is the same on all stations')).toBeVisible();
  await other.stop('SIGKILL');
  await expect(page.getByRole('row', { name: 'Cell 2' })).toContainText('Offline');
});
