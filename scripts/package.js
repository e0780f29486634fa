// Makes the installers in dist/: npm run package [-- TARGET] [--dir | --stage-only] [--electron FOLDER]
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { nodePackages, packageFolder } from '../bin/pinned-node.js';
import { builderConfig } from '../packaging/builder-config.js';
import { checkLayout } from '../packaging/layout.js';
import { stagePackage } from '../packaging/stage.js';
import { buildIfStale, installIfStale } from './checkout.js';

const flag = { type: 'boolean' };
const { values, positionals } = parseArgs({
  options: { dir: flag, 'stage-only': flag, electron: { type: 'string' } },
  allowPositionals: true,
});
const [target = `${process.platform}-${process.arch}`] = positionals;
if (!nodePackages[target]) {
  console.error(`The targets are: ${Object.keys(nodePackages).join(', ')}.`);
  process.exit(2);
}

installIfStale();
buildIfStale();
const stage = await stagePackage(target);
checkLayout(stage, target);
console.error(`${stage.folder} has its Node and its native libraries.`);
if (values['stage-only']) process.exit(0);

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const { name, version, description, license } = manifestOf(packageFolder);
const projectDir = join(packageFolder, 'dist/stage/app');
cpSync(join(packageFolder, 'packaging/app'), projectDir, { recursive: true });
// A .deb must name a home page.
const homepage = process.env.SIGHTLINE_HOMEPAGE;
const manifest = { name, version, description, license, homepage, main: 'main.cjs' };
writeFileSync(join(projectDir, 'package.json'), JSON.stringify(manifest));

const config = builderConfig(
  stage,
  manifestOf(join(packageFolder, 'node_modules/electron')).version,
);
if (values.electron) {
  config.electronDist = values.electron;
  // An Electron before 29 lacks this fuse, and one that does not tell its version may be such.
  const versionFile = join(values.electron, 'version');
  if (!existsSync(versionFile) || Number.parseInt(readFileSync(versionFile, 'utf8'), 10) < 29)
    delete config.electronFuses.grantFileProtocolExtraPrivileges;
}
const { Arch, build, Platform } = await import('electron-builder');
const [os, cpu] = target.split('-');
const targets = Platform.fromString(os).createTarget(values.dir ? 'dir' : null, Arch[cpu]);
await build({ projectDir, targets, config, publish: 'never' });
