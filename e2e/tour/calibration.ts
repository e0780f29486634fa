import { rmSync } from 'node:fs';
import { drawBoards, pixelOf, TILTED_VIEWS } from '../boards.ts';
import { expect } from '../ui/panel.ts';

/** Calibrates a camera of its own from one image, and looks at each page on the way. */
export async function visitCalibration(panel, station, t, see) {
  const { page } = panel;
  const folder = `${station.dataFolder}/boards`;
  for (const file of drawBoards(folder).slice(0, TILTED_VIEWS)) rmSync(file);
  const camera = { type: 'file-camera', name: 'Board', params: { folder, interval_ms: 60_000 } };
  const { deviceId } = await station.api('POST', '/recipes/flange/devices', camera);
  const side = page.locator('.calibration-side');
  const press = (key) => panel.button(t(`calibration.${key}`), side).click();
  const seeAfter = async (key, shown = side) => {
    await press(key);
    await shown.waitFor();
    await see(`calibration ${key}`);
  };
  const button = (key) => panel.button(t(`calibration.${key}`), side);

  await page.getByRole('radio', { name: 'Board' }).click();
  await panel.button(t('camera.commands.pause')).click();
  await panel.button(t('calibration.title')).click();
  await side.waitFor();
  await see('not calibrated');
  await seeAfter('begin');
  await panel.enter(t('calibration.board.square_mm'), '25');
  await press('next');
  await seeAfter('lens.add', side.getByRole('listitem'));
  await side.getByRole('listitem').getByRole('button').click();
  await press('lens.skip');
  await seeAfter('plane.take', side.getByText(t('calibration.error')));
  await press('plane.use');
  await press('check.open');
  await seeAfter('check.run', side.getByText(t('calibration.check.error')));
  await press('back');

  const pairs = [
    { x: -100, y: -50 },
    { x: 100, y: -50 },
    { x: 0, y: 50 },
  ].map((point) => {
    const [x, y] = pixelOf(point);
    return { pixel: { x, y }, robot: { x: point.x, y: -point.y } };
  });
  await station.api('PUT', `/cameras/${deviceId}/calibration/robot`, { pairs });
  await expect(side).toContainText(t('calibration.robot.error'));
  await see('calibrated');
  await seeAfter('robot.title', button('robot.use'));
  await panel.button(t('app.close'), panel.dialog).click();
  await station.api('DELETE', `/devices/${deviceId}`);
}
