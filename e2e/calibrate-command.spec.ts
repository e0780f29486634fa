import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  PLACEMENTS,
  pgmOf,
  photograph,
  WIDE_CAMERA,
} from '../src/main/imaging/calibration/scene.fixture.ts';
import { expect, sightline, test } from './station.ts';

test('calibrate fits image files, names the one with no board, and refuses a poor set', async ({
  unstarted: { dataFolder },
}) => {
  const saved = (name, ...view) => {
    const file = join(dataFolder, `${name}.pgm`);
    writeFileSync(file, pgmOf(photograph(WIDE_CAMERA, ...view)));
    return file;
  };
  const boards = PLACEMENTS.map((placement, index) => saved(index, placement));
  const empty = saved('empty', {}, () => 100);
  const output = join(dataFolder, 'camera.json');
  const calibrate = (...args) =>
    sightline(['calibrate', '--board', '9x6', '--square', '25', '-o', output, ...args]);

  const refused = await calibrate(saved('far', { distance: 900 }));
  expect([refused.code, existsSync(output)]).toEqual([1, false]);
  expect(refused.stderr).toContain('Use a larger board');
  expect((await calibrate()).code).toBe(2);

  const fitted = await calibrate('--json', '--plane', boards[5], ...boards, empty);
  expect(fitted.stderr).toContain(`${empty} is left out`);
  expect(JSON.parse(fitted.stdout)).toMatchObject({
    rms_px: expect.closeTo(0, 1),
    focal_px: expect.closeTo(WIDE_CAMERA.lens.fx, 0),
    views: 6,
    calibrated_percent: expect.closeTo(100, 0),
    plane: boards[5],
    without_board: [empty],
  });

  const lensInFile = () => JSON.parse(readFileSync(output, 'utf8')).lens;
  const lens = lensInFile();
  const again = await calibrate('--lens', output, boards[0]);
  expect(again.stdout).toContain(`plane ${boards[0]}`);
  expect(lensInFile()).toEqual(lens);
});
