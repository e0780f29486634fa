import type { Workers } from '../../core/workers/workers.ts';
import type { CalibratorJobs } from './calibrator.worker.ts';
import entry from './calibrator.worker.ts?modulePath';
import type { Calibrator } from './contract.ts';

export function createCalibrator(workers: Workers): Calibrator {
  // One thread, so that calibrating leaves the other cores to a running line.
  const thread = workers.threads<CalibratorJobs>(entry, {
    name: 'The calibrator',
    deadlineMs: 120_000,
  });
  return {
    findBoard: (image, board, signal) => thread.run('find', { image, board }, { signal }),
    fitCalibration: (request) => thread.run('fit', request),
    checkBoard: (request) => thread.run('check', request),
    readCalibration: (bytes, name) => thread.run('read', { bytes, name }),
  };
}
