import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFolder } from '../../bin/pinned-node.js';

export function downloadedElectron() {
  const pathFile = join(packageFolder, 'node_modules/electron/path.txt');
  if (existsSync(pathFile)) return join(pathFile, '../dist', readFileSync(pathFile, 'utf8'));
}

/** An Electron whose main process can host the station. */
export const hostElectron = () => process.env.SIGHTLINE_TEST_ELECTRON_HOST || downloadedElectron();

export const NO_HOST =
  'no Electron that hosts the station: run npx install-electron, or set SIGHTLINE_TEST_ELECTRON_HOST';
