import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { findBoard } from '../../src/main/imaging/calibration/find-board.ts';
import { fitCalibration } from '../../src/main/imaging/calibration/fit-calibration.ts';
import type { Figure } from './figure.ts';
import { greyPhotograph, PHOTOGRAPHS } from './photographs.ts';

const BOARD = { columns: 9, rows: 6, square_mm: 25 };
/** What OpenCV 4.6 reaches on all 13 photographs. */
const RMS_OF_OPENCV = 0.196;

export async function measure({ quick }: { quick: boolean }): Promise<Figure[]> {
  const all = readdirSync(join(PHOTOGRAPHS, 'chessboard')).sort();
  const files = quick ? all.slice(0, 3) : all;
  const views = [];
  for (const file of files) {
    const { view } = findBoard(await greyPhotograph(`chessboard/${file}`), BOARD);
    if (view) views.push(view);
  }
  const { calibration } = fitCalibration({ board: BOARD, views, plane: 0 });
  return [
    { what: `Chessboards found, of ${files.length}`, value: views.length, atLeast: files.length },
    { what: 'Error of the fit, in px', value: calibration.figures.rms_px, atMost: RMS_OF_OPENCV },
    { what: 'Focal length, in px', value: calibration.lens.fx },
  ];
}
