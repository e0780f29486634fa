import type { Board } from '../../../shared/board.ts';
import type { Calibration } from '../../../shared/calibration.ts';
import { serveJobs } from '../../core/workers/serve.ts';
import type { Image } from '../image.ts';
import { checkBoard } from './check-board.ts';
import type { BoardSearch } from './contract.ts';
import { findBoard } from './find-board.ts';
import { fitCalibration } from './fit-calibration.ts';
import { readCalibration } from './read-calibration.ts';

const jobs = {
  find: ({ image, board }: { image: Image; board: Board }): BoardSearch => findBoard(image, board),
  fit: fitCalibration,
  check: checkBoard,
  read: ({ bytes, name }: { bytes: Uint8Array; name: string }): Calibration =>
    readCalibration(bytes, name),
};
export type CalibratorJobs = typeof jobs;

serveJobs(jobs);
