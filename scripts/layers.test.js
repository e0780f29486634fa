import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFolder } from '../bin/pinned-node.js';
import { scratchFolder } from '../test/scratch.ts';

/** Lints one import with the project's own configuration, in a scratch tree. */
function isRefused(file, imported) {
  const root = scratchFolder();
  const config = JSON.parse(readFileSync(join(packageFolder, 'biome.json'), 'utf8'));
  writeFileSync(join(root, 'biome.json'), JSON.stringify({ overrides: config.overrides }));
  mkdirSync(dirname(join(root, 'src', file)), { recursive: true });
  writeFileSync(join(root, 'src', file), `export { thing } from '${imported}';\n`);
  const biome = join(packageFolder, 'node_modules/@biomejs/biome/bin/biome');
  const { stderr } = spawnSync(process.execPath, [biome, 'lint', 'src'], { cwd: root });
  return String(stderr).includes('noRestrictedImports');
}

test.each([
  ['shared/a.ts', '../main/core/log.ts', './json.ts'],
  ['renderer/viewer/a.ts', '../../main/sdk.ts', '../../shared/frames.ts'],
  ['main/core/actors/a.ts', '../../recipes/model.ts', '../log.ts'],
  ['main/recipes/a.ts', '../imaging/frame.ts', '../core/log.ts'],
  ['main/imaging/a.ts', '../sdk.ts', '../core/log.ts'],
  ['main/core/calls/a.ts', '../../secrets/vault.ts', '../secrets.ts'],
  ['main/backup/a.ts', '../secrets/keys.ts', '../core/cipher.ts'],
  ['main/imaging/a.ts', '../inspection/contract.ts', '../alarms/board.ts'],
  ['main/inspection/a.ts', '../results/recorder.ts', '../recipes/recipes.ts'],
  ['main/results/a.ts', '../line/links.ts', '../inspection/contract.ts'],
  ['main/line/a.ts', '../sdk.ts', '../results/recorder.ts'],
  ['main/sdk.ts', './extensions/web/index.ts', './recipes/defaults.ts'],
  ['main/extensions/x/a.ts', '../../core/log.ts', '../../sdk.ts'],
  ['main/extensions/x/a.ts', '../web/index.ts', './b.ts'],
  ['main/extensions/links/x/a.ts', '../y/index.ts', '../../../sdk.ts'],
  ['main/extensions/links/x/a.ts', '../../../unstable.ts', '../../../sdk.ts'],
  [
    'main/extensions/cameras/x/y/a.ts',
    '../../../../unstable-worker.ts',
    '../../../../sdk-worker.ts',
  ],
  ['main/extensions/tools/x/a.ts', '../../../unstable-worker.ts', '../pixels/grey.ts'],
  ['main/station.ts', 'electron', './extensions/web/index.ts'],
  ['main/launch.ts', './shell/window.ts', './station.ts'],
  ['main/cli/a.ts', 'electron', '../station.ts'],
])('%s may not import %s, but may import %s', (file, upward, downward) => {
  expect([isRefused(file, upward), isRefused(file, downward)]).toEqual([true, false]);
});
