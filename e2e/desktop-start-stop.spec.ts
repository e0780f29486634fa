// Each of these starts the desktop app anew.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../test/files.ts';
import {
  connectPlc,
  INSPECTION,
  openWithModbus,
  PATIENCE_MS,
  runRecipe,
  startWebCamera,
} from './desktop/cell.ts';
import { expect, test } from './desktop.ts';
import { sightline } from './station.ts';

test('a recipe file opens the app, and with accounts the window has access.window_role', async ({
  desktop,
}) => {
  const { dataFolder } = desktop.station;
  const file = join(dataFolder, 'gear.slrecipe');
  await sightline(['recipe', 'export', 'gear', '-o', file, '--data', dataFolder]);
  await desktop.open(file);
  const { page, panel, station } = desktop;
  await expect(panel.dialog).toContainText(/gear\.slrecipe.*Spur gear Z24.*Same as here/);
  await page.keyboard.press('Escape');

  const account = { name: 'tech', role: 'technician', password: 'long enough' };
  await station.api('POST', '/accounts', account);
  await expect(station.api('GET', '/recipes')).rejects.toMatchObject({ code: 'unauthorized' });
  await panel.goTo('Tune');
  await expect(panel.field('Exposure')).toBeDisabled();
  await panel.pickRecipe('Spur gear Z24');
  await expect(panel.recipe).toContainText('Spur gear Z24');

  writeFiles(dataFolder, { 'config.json': { access: { window_role: 'engineer' } } });
  await expect(panel.field('Exposure')).toBeEnabled();
  writeFiles(dataFolder, { 'config.json': { access: { window_role: 'none' } } });
  await expect(page.getByText('Spur gear Z24')).toHaveCount(0);
  await panel.signIn(account.name, account.password);
  await expect(panel.bar).toContainText('techTechnician');
});

const waysToQuit = {
  'closing the window': ({ app }) =>
    app.evaluate(
      ({ BrowserWindow }) => void setImmediate(() => BrowserWindow.getAllWindows()[0].close()),
    ),
  'SIGTERM to the command': ({ station }) => station.process.kill('SIGTERM'),
};

for (const [way, quit] of Object.entries(waysToQuit)) {
  test(`${way} finishes the part under way, and frees the data folder`, async ({ desktop }) => {
    const { station } = desktop;
    let shutter = Promise.resolve(true);
    const camera = await startWebCamera(() => shutter);
    await openWithModbus(desktop);
    const params = { url: camera.url, timeout_ms: PATIENCE_MS };
    await runRecipe(station, 'held', [{ type: 'url-camera', name: 'Top', params }, INSPECTION]);
    const plc = await connectPlc(station);
    try {
      await plc.inspect(1);
      // The second part gets its image only once the station has begun to stop.
      const held = Promise.withResolvers();
      shutter = held.promise;
      await plc.until('trigger ready', ({ triggerReady }) => triggerReady);
      await plc.write({ trigger: true, partId: 2 });
      await plc.until('trigger ack', ({ triggerAck }) => triggerAck);
      await quit(desktop);
      const status = await plc.until('offline', ({ online }) => !online);
      expect(status.resultValid).toBe(false);
      held.resolve(true);
      expect(await desktop.exited).toBe(0);
    } finally {
      plc.cutOff();
      camera.stop();
    }

    const logs = join(station.dataFolder, 'logs');
    const log = readdirSync(logs).map((name) => readFileSync(join(logs, name), 'utf8'));
    expect(log.join()).toContain('The station has stopped');
    await station.start();
    const { results } = await station.api('GET', '/results?recipeId=held');
    expect(results).toMatchObject([2, 1].map((partId) => ({ partId, pass: true })));
  });
}
