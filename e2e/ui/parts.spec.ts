import { readFileSync } from 'node:fs';
import { expect, setParams, test } from './panel.ts';
import { expectUsable } from './usable.ts';

test.use({ viewport: { width: 1024, height: 768 } });

const inspection = (name, max) => ({
  type: 'inspection',
  name,
  params: {
    trigger: 'command',
    timeout_ms: 30_000,
    images: 'all',
    tools: { lamp: { type: 'brightness', name: 'Lamp', limits: { mean: { max } } } },
  },
});

async function runWasher(station) {
  const devices = [
    { type: 'simulated-camera', name: 'Top', params: { trigger_mode: 'On' } },
    inspection('Outline', 255),
    inspection('Surface', 1),
  ];
  const id = 'washer-with-four-holes';
  await station.api('POST', '/recipes', { title: 'Washer', id, devices });
  await station.api('POST', `/recipes/${id}/activate`, {});
  await expect.poll(async () => (await station.api('GET', '/station')).state).toBe('running');
}

test('Run, the list, the export and the report count the same parts of two inspections', async ({
  panel,
  page,
  station,
}) => {
  await runWasher(station);
  await panel.open();
  for (const [batch, count] of [
    ['Order 6', 2],
    ['Order 7', 5],
  ]) {
    await station.api('POST', '/period', { batch });
    for (let part = 0; part < count; part++) await station.api('POST', '/inspection/trigger', {});
  }
  const counter = (name) => page.locator(`[data-counter="${name}"] dd`);
  await expect(counter('total')).toHaveText('5');
  await expect(counter('yield')).toHaveText('0.0 %');
  await expect(page.getByRole('status', { name: 'Verdict' })).toContainText(/Fail.*Lamp mean/);
  await expect(page.getByRole('row')).toHaveText(['Outline0', 'Surface5']);
  await expectUsable(page, 'Run with two inspections');

  await panel.goTo('Results');
  const rows = page.locator('.result-row');
  await expect(rows).toHaveCount(7);
  await expectUsable(page, 'Parts');
  const period = page.getByRole('combobox', { name: 'Shift or batch' });
  await period.selectOption(await period.getByText('Order 6').getAttribute('value'));
  await expect(rows).toHaveText([/Fail.*Surface.*Order 6/, /Fail/]);

  await rows.first().click();
  await expect(panel.dialog).toContainText('The part is a reject');
  await panel.button('Outline: Pass').click();
  await expect(panel.dialog.locator('.verdict')).toHaveText('Pass');
  await expectUsable(page, 'Part');
  await panel.button('Close').click();

  await panel.button('Export CSV').click();
  const csv = readFileSync(await panel.save('Export CSV', station.dataFolder), 'utf8');
  expect(csv.trimEnd().split('\r\n')).toEqual([
    expect.stringMatching(/Outline\/Lamp\.mean.*Surface\/Lamp\.mean.*batch$/),
    expect.stringMatching(/,fail,.*Order 6$/),
    expect.stringMatching(/,fail,.*Order 6$/),
  ]);

  await page.getByRole('combobox', { name: 'Inspection' }).selectOption('Outline');
  await expect(rows).toHaveText([/Pass/, /Pass/]);
  await panel.button('Report').click();
  const report = page.frameLocator('iframe').locator('body');
  await expect(report).toContainText(/Batch Order 6.*Outline\s*Total2\s*Pass2/s);
});

test('a part of the batch before shows its verdict, and its reason has room beside long names', async ({
  panel,
  page,
  station,
}) => {
  await runWasher(station);
  await panel.open();
  await station.api('POST', '/period', { batch: 'FA-2026-104711 Kunde Müller' });
  await station.api('POST', '/inspection/trigger', {});
  await station.api('POST', '/period', { batch: 'Next' });
  await expect(page.getByRole('heading', { name: 'Next' })).toBeVisible();
  await expect(page.getByRole('status', { name: 'Verdict' })).toContainText(/Fail.*Lamp mean/);
  await expect(page.locator('[data-counter="total"] dd')).toHaveText('0');

  await panel.goTo('Results');
  await expect(page.locator('.result-row')).toHaveText([/Kunde Müller/]);
  const reason = await page.locator('.result-row .verdict > span').boundingBox();
  expect(reason.width).toBeGreaterThan(200);
  await expect(page.getByRole('columnheader', { name: 'Code' })).toHaveCount(0);
});

test('a look at another screen loses no held reject or filter, and freshens no verdict', async ({
  panel,
  page,
  station,
}) => {
  await runWasher(station);
  // This panel's clock is an hour behind the station's.
  await page.clock.setFixedTime(Date.now() - 3_600_000);
  await panel.open();
  const verdict = page.getByRole('status', { name: 'Verdict' });
  await panel.button('Hold on reject').click();
  await expect(panel.button('New batch')).toHaveText('New batch');
  await panel.button('Inspect').click();
  await expect(verdict).toContainText('Fail');
  await expect(page.getByText('Held.')).toBeVisible();
  const held = await page.locator('.held').textContent();
  // The next part is dark enough to pass.
  await setParams(station, 'washer-with-four-holes', { exposure_us: 100 });
  await station.api('POST', '/inspection/trigger', {});
  await panel.button('Pause').click();
  await expect(panel.bar).toContainText('Paused');

  await panel.goTo('Results');
  await page.getByRole('combobox', { name: 'Verdict' }).selectOption('Fail');
  await page.locator('.result-row').first().click();
  await panel.button('Known bad').click();
  await expect(panel.button('Known bad')).toHaveAttribute('aria-pressed', 'true');
  await panel.button('Close').click();
  await page.getByRole('link', { name: 'Trend' }).click();

  const ageMs = async () => (await station.api('GET', '/period')).newest.ageMs;
  await expect.poll(ageMs).toBeGreaterThan(3000);
  await panel.goTo('Run');
  await expect(verdict).toContainText(/Result \d|The last part/);
  expect(await verdict.getAttribute('data-state')).toBe('paused');
  await expect(page.locator('.held')).toHaveText(held);
  await panel.button('Go on').click();
  await expect(page.locator('.held')).toHaveCount(0);

  await panel.goTo('Results');
  await expect(page.getByRole('combobox', { name: 'Verdict' })).toHaveValue('fail');
  await page.getByRole('combobox', { name: 'Recipe' }).selectOption('All recipes');
  await expect(page.getByRole('combobox', { name: 'Measurement' })).toContainText('Washer › ');
  await panel.button('Report').click();
  await expect(page.frameLocator('iframe').locator('body')).toContainText('Only rejects');
});

test('a shelved alarm shows that it has cleared', async ({ panel, page, station }) => {
  await runWasher(station);
  for (let part = 0; part < 5; part++) await station.api('POST', '/inspection/trigger', {});
  const alarms = await station.api('GET', '/alarms');
  const { key, deviceId } = alarms.find(({ kind }) => kind === 'reject-run');
  await station.api('POST', '/alarms/shelve', { key, minutes: 15 });
  await panel.open('alarms');
  await expect(page.getByText(/^Shelved until/)).toBeVisible();
  const changes = [{ path: ['alarm_reject_run'], value: 0 }];
  await station.api('PATCH', `/devices/${deviceId}`, { changes });
  await station.api('POST', '/inspection/trigger', {});
  await expect(page.getByText(/^Cleared, shelved until/)).toBeVisible();
});
