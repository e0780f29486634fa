import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { COUPLED, type FakeCamera } from '../../test/fake-camera.ts';
import { fakeCamera } from '../gige.ts';
import { sightline } from '../station.ts';
import { test as base, expect } from './panel.ts';
import { expectMoving } from './pixels.ts';
import { expectUsable } from './usable.ts';

const test = base.extend<{ fake: FakeCamera }>({ fake: fakeCamera });
test.use({ viewport: { width: 1024, height: 768 } });

test('a camera is found, tuned, committed and replaced', async ({ fake, panel, page, station }) => {
  const stored = async () => (await station.api('GET', '/recipes/flange')).devices.at(-1).params;
  await panel.open('tune');
  await panel.button('Add device').click();
  await page.getByRole('option', { name: 'GigE' }).click();
  await panel.field('Name').fill('Side');
  await panel.button('Add device', panel.dialog).click();
  await panel.button('Find').click();
  await expect(page.getByRole('option', { name: 'GV01' })).toBeVisible();
  await expectUsable(page, 'Find a camera');
  await page.getByRole('option', { name: 'GV01' }).click();
  await expectMoving(panel.image('Side'));

  await page.getByRole('radio', { name: 'Basics' }).click();
  await panel.enter('Exposure Time', '3011');
  await expect(panel.field('Exposure Time')).toHaveValue('3\u202f020');
  expect(await fake.control('ExposureTime')).toContain('3020');
  await expectUsable(page, 'Basics');
  await page.getByRole('radio', { name: 'Continuous' }).click();
  await expect(panel.field('Exposure Time')).toBeDisabled();
  await panel.button('Undo').click();
  await expect(panel.field('Exposure Time')).toBeEnabled();

  await page.getByRole('radio', { name: 'All features' }).click();
  await expectUsable(page, 'Tree');
  await page.getByRole('searchbox').fill('lut');
  await expect(page.getByText('No feature matches')).toBeVisible();
  await page.getByRole('combobox', { name: 'Level of features' }).selectOption('Guru');
  await expect(panel.field('LUT Value')).toBeVisible();
  await page.getByRole('searchbox').fill('gain');
  await page.getByRole('radio', { name: 'Red' }).click();
  await page.getByRole('textbox', { name: /Gain/ }).fill('4');
  await page.keyboard.press('Enter');
  await expect.poll(async () => (await stored()).features['Gain[Red]']).toBe(4);
  await expectUsable(page, 'Selector');
  await panel.button('Commit').click();
  await expect(panel.bar).not.toContainText('Draft');

  await page.getByRole('radio', { name: 'Connection' }).click();
  await expect(page.getByText('Complete frames')).toBeVisible();
  await expectUsable(page, 'Connection');
  await fake.kill();
  await expect(panel.camera('Side')).toContainText('Failed');
  await fake.start({ serial: 'GV02', description: COUPLED });
  await panel.button('Replace camera…').click();
  await page.getByRole('option', { name: 'GV02' }).click();
  await expect(panel.dialog.getByRole('listitem')).toContainText('Side');
  await expectUsable(page, 'Replace');
  await panel.button('Replace', panel.dialog).click();
  await expect(panel.camera('Side')).toContainText('Running');
  expect(await fake.control('ExposureTime')).toContain('3020');
});

test('without the library, the screen says how to install it', async ({ panel, page, station }) => {
  await station.stop();
  const library = join(station.dataFolder, 'no-aravis.so');
  writeFileSync(join(station.dataFolder, 'config.json'), JSON.stringify({ genicam: { library } }));
  await station.start();
  const camera = { type: 'genicam-camera', name: 'Side', params: { serial: 'GV01' } };
  await station.api('POST', '/recipes/flange/devices', camera);
  await panel.open('tune');
  await expectMoving(panel.image('Top'));
  await page.getByRole('radio', { name: 'Side' }).click();
  await expect(panel.camera('Side')).toContainText(/Linux: .*Windows: .*macOS: /s);
  await expectUsable(page, 'No library');
});

test('the commands list a camera, read its features and save an image', async ({
  fake,
  unstarted,
}) => {
  const run = (...args) => sightline(['camera', ...args, '--data', unstarted.dataFolder]);
  expect(JSON.parse((await run('list', '--json')).stdout)).toMatchObject([{ serial: 'GV01' }]);
  expect((await run('features', 'GV01')).stdout).toMatch(/^Gain\[Red\] +float +0 dB +0\.\.24$/m);
  const saved = join(unstarted.dataFolder, 'saved.pfs');
  expect(await run('save', 'GV01', '-o', saved)).toMatchObject({ code: 0 });
  expect((await run('settings', saved)).stdout).toMatch(/^Gain\[Red\] +0$/m);

  const file = join(unstarted.dataFolder, 'grab.png');
  const settings = ['--set', 'Width=64', '--set', 'PixelFormat=Mono16'];
  expect(await run('grab', '127.0.0.1', '-o', file, ...settings)).toMatchObject({ code: 0 });
  expect(await sharp(file).metadata()).toMatchObject({ width: 64, depth: 'ushort' });
  expect(await fake.control('Width')).not.toContain('= 64 ');
  const refused = await run('grab', 'GV01', '-o', file, '--set', 'Sparkle=1');
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('Sparkle') });

  await unstarted.start();
  const live = join(unstarted.dataFolder, 'live.png');
  await expect.poll(() => run('grab', 'Top', '-o', live)).toMatchObject({ code: 0 });
  expect(await sharp(live).metadata()).toMatchObject({ width: 1224 });
  expect((await run('features', 'Top')).stdout).toMatch(/^ExposureTime +float +4000 µs/m);
});
