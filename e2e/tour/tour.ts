import { readFileSync } from 'node:fs';
import { pfs } from '../../src/main/imaging/camera/settings-file/files.fixture.ts';
import { en } from '../../src/renderer/language/en.ts';
import { COUPLED, FakeCamera, needAravis } from '../../test/fake-camera.ts';
import { writeFiles } from '../../test/files.ts';
import { sightline } from '../station.ts';
import { expect, Panel, setParams, test } from '../ui/panel.ts';
import { expectUsable } from '../ui/usable.ts';
import { visitCalibration } from './calibration.ts';

const ALL_LOOKS =
  'en-light-1024 en-dark-1024 en-light-1920 en-dark-1920 de-light-1024 es-dark-1024';
const HEIGHTS = { 1024: 768, 1280: 800, 1920: 1080 };
const VIEWER_FILE = pfs(
  'Width 4096',
  'ExposureTime 8000',
  'Gain {GainSelector=Red} 4',
  'TriggerMode On',
  'PixelFormat Mono99',
  'Sharpness 2',
  'GevSCPD 0',
);

/** The text of a key, as the screens show it in that language. */
function wordsOf(language) {
  const file = `resources/languages/${language}.json`;
  const texts = language === 'en' ? en : JSON.parse(readFileSync(file, 'utf8'));
  return (key) => key.split('.').reduce((group, name) => group[name], texts);
}

/** A station with something on every screen: results, a draft, an alarm, a link and a backup. */
async function furnish(station) {
  writeFiles(station.dataFolder, { 'line.json': { modbus: { socket: '127.0.0.1:0' } } });
  writeFiles(station.dataFolder, { 'viewer.pfs': VIEWER_FILE });
  await station.start();
  await setParams(station, 'flange', { defect_percent: 40, part_interval_ms: 400, seed: 4 });
  const add = (type, name, params) =>
    station.api('POST', '/recipes/flange/devices', { type, name, params });
  await add('genicam-camera', 'GigE', { address: '127.0.0.1' });
  await station.api('POST', '/recipes/flange/commit', {});
  const counted = async () => (await station.api('GET', '/results?limit=30')).results.length;
  await expect.poll(counted, { timeout: 90_000 }).toBe(30);
  await setParams(station, 'flange', { frame_rate: 2, part_interval_ms: 3000 });
  await station.api('POST', '/backups', {});
}

for (const look of (process.env.TOUR_LOOKS || ALL_LOOKS).split(' ')) {
  const [language, colorScheme, width] = look.split('-');
  const t = wordsOf(language);

  test(look, async ({ page, unstarted: station }) => {
    needAravis((reason) => test.skip(true, reason));
    const fake = new FakeCamera();
    await fake.start({ description: COUPLED });
    try {
      await furnish(station);
      await page.setViewportSize({ width: Number(width), height: HEIGHTS[width] });
      await page.emulateMedia({ colorScheme });
      await page.addInitScript((code) => {
        if (window === top) localStorage.setItem('sightline.language', code);
      }, language);
      await walk(new Panel(page, station.url), station, t, look);
    } finally {
      await fake.kill();
    }
  });
}

async function walk(panel, station, t, look) {
  const { page } = panel;
  let stops = 0;
  const see = async (what) => {
    await expect(page.locator('html')).toHaveAttribute('lang', look.split('-')[0]);
    await expect(page.getByText(t('app.loading'))).toHaveCount(0);
    await page.waitForTimeout(350);
    await expectUsable(page, `${look}/${String(++stops).padStart(2, '0')} ${what}`);
  };
  const visit = async (place) => {
    // Left where it last clicked, the pointer may open a tooltip of the new screen.
    await page.mouse.move(0, 0);
    await panel.open(place);
    await see(place.replace(/\W/g, ' '));
  };
  const press = (key) => panel.button(t(key)).first().click();
  const radio = (name) => page.getByRole('radio', { name }).first().click();
  const unfold = (key) => page.locator('.fold > button', { hasText: t(key) }).click();
  const turnTo = async (...keys) => {
    for (const key of keys) {
      await radio(t(key));
      await see(key);
    }
  };
  const seeAndClose = async (what) => {
    await panel.dialog.first().waitFor();
    await see(what);
    await panel.button(t('app.close'), panel.dialog).first().click();
    await expect(panel.dialog).toHaveCount(0);
  };
  const dialogs = async (...keys) => {
    for (const key of keys) {
      await press(key);
      await seeAndClose(key);
    }
  };
  const menu = async (opener, ...keys) => {
    for (const key of keys) {
      await press(opener);
      await page.getByRole('menuitem', { name: t(key) }).click();
      await seeAndClose(key);
    }
  };

  await panel.open('run');
  // A failed device hides the verdict, so both verdicts are looked at before one is added.
  for (const verdict of ['pass', 'fail']) {
    const shown = page.locator(`.big-verdict[data-state="${verdict}"]`);
    await shown.waitFor({ timeout: 60_000 });
    await expectUsable(page, `${look}/00 ${verdict}`, { axe: false });
  }
  const side = { type: 'file-camera', name: 'Side', params: { folder: station.dataFolder } };
  await station.api('POST', '/recipes/flange/devices', side);
  await visit('run');
  await dialogs('run.newBatch');
  await panel.recipe.click();
  await seeAndClose('switcher');
  await page.locator('.reject').first().click();
  await seeAndClose('result');

  await visit('tune');
  for (const tool of ['levels', 'focus', 'profile', 'region', 'compare']) {
    await press(`tools.${tool}`);
    await see(tool);
  }
  await dialogs('tools.record', 'tune.add', 'draft.discard');
  await menu('deviceMenu.title', 'deviceMenu.variables', 'deviceMenu.files', 'deviceMenu.json');
  await page
    .getByRole('button', { name: t('pad.open').replace('{{title}}', '').trim() })
    .first()
    .click();
  await seeAndClose('number pad');
  await radio('Inspection');
  await see('inspection');
  await dialogs('setup.add', 'setup.try');
  await page.getByRole('button', { name: /^Bore 1/ }).click();
  await see('tool');
  await unfold('repeat.title');
  await turnTo('repeat.patterns.grid', 'repeat.patterns.ring', 'repeat.patterns.once');
  await unfold('follows.title');
  await see('follows');
  await menu('setup.more', 'setup.remove');
  await press('setup.back');
  await press('setup.reorder');
  await see('order of the tools');
  await press('setup.add');
  const geometry = t('texts')?.Geometry ?? 'Geometry';
  await panel.dialog.getByRole('button', { name: new RegExp(`^${geometry}`) }).click();
  await page.locator('.targets').waitFor();
  await see('inputs');
  await press('setup.more');
  await page.getByRole('menuitem', { name: t('setup.remove') }).click();
  await panel.button(t('setup.remove'), panel.dialog).click();
  await turnTo('setup.tabs.scale', 'setup.tabs.settings');
  await radio('Side');
  await see('failed camera');
  await dialogs('folders.browse');
  await radio('GigE');
  await turnTo('features.tabs.usual');
  await panel.chooseFile(t('settingsFile.import'), `${station.dataFolder}/viewer.pfs`);
  await panel.dialog.getByRole('radio').first().waitFor();
  await see('settings file');
  await panel.dialog.getByRole('radio').nth(1).click();
  await seeAndClose('settings not taken');
  await turnTo('features.tabs.all', 'features.tabs.connection');
  await dialogs('finder.replace');
  await visitCalibration(panel, station, t, see);

  await page.locator('.tune-recipe .check').click();
  await see('holding a draft back');
  await panel.button(t('prepare.hold.verb'), panel.dialog).click();
  await page.getByText(t('prepare.noLiveImage')).waitFor();
  await see('held-back camera');
  await radio('Inspection');
  await see('held-back inspection');
  await page.locator('.tune-recipe .check').click();
  await panel.button(t('prepare.release.verb'), panel.dialog).click();
  await expect(panel.dialog).toHaveCount(0);
  await page.locator('.tune-recipe .button').click();
  await seeAndClose('recipe to set up');
  await visit('tune/id:gear');
  await radio('Inspection');
  await see('inspection that does not run');
  await dialogs('prepare.firstImage');

  await visit('recipes');
  await dialogs('recipes.new');
  const archive = `${station.dataFolder}/all.slrecipe`;
  await sightline(['recipe', 'export', 'gear', '-o', archive, '--data', station.dataFolder]);
  await panel.chooseFile(t('exchange.import'), archive);
  await page.getByText(t('exchange.statuses.same')).first().waitFor();
  await seeAndClose('import');
  for (const place of ['variables', 'deleted', 'id:flange']) await visit(`recipes/${place}`);
  await menu('library.actions', 'library.edit', 'exchange.export', 'reports.sheet');
  await turnTo('library.history');

  for (const tab of ['list', 'trend', 'reasons']) await visit(`results/${tab}`);
  await page.locator('.day button').first().click();
  await see('calendar');
  await page.keyboard.press('Escape');
  await dialogs('results.export', 'reports.period');
  await visit('alarms');
  await dialogs('alarms.help');
  await visit('alarms/history');
  await visit('instructions');
  await press('instructions.edit');
  await see('page editor');
  for (const tab of Object.keys(en.service.tabs)) await visit(`service/${tab}`);
  await panel.open('service/backups');
  await dialogs('backups.create');
  await panel.open('service/accounts');
  await dialogs('accounts.add');

  const { SCREENSHOTS } = process.env;
  for (const [name, ...flags] of [['report'], ['sheet', '--sheet', 'flange']]) {
    const file = `${station.dataFolder}/${name}.html`;
    const data = ['--data', station.dataFolder];
    await sightline(['report', ...flags, '--lang', look.split('-')[0], '-o', file, ...data]);
    await page.goto(`file://${file}`);
    await page.pdf({ path: `${SCREENSHOTS}/${look}/${name}.pdf`, preferCSSPageSize: true });
  }
}
