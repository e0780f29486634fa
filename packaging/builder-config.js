import { chmodSync, cpSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { packageFolder } from '../bin/pinned-node.js';

const WINDOW = 'sightline-window';
const UDEV_RULE = '70-sightline-usb3-vision.rules';

/** The `sightline` command, which runs the launcher on the pinned Node. */
function writeCommand(/** @type {string} */ resources, /** @type {string} */ node) {
  if (node.endsWith('.exe')) {
    const folder = '%~dp0resources\\sightline';
    const line = `@"${folder}\\${node.replaceAll('/', '\\')}" "${folder}\\bin\\sightline.js" %*\r\n`;
    return writeFileSync(join(resources, '../sightline.cmd'), line);
  }
  const file = join(resources, 'sightline/sightline');
  const lines = [
    '#!/bin/sh',
    'here=$(dirname "$(readlink -f "$0")")',
    `exec "$here/${node}" "$here/bin/sightline.js" "$@"`,
  ];
  writeFileSync(file, `${lines.join('\n')}\n`);
  chmodSync(file, 0o755);
}

/**
 * electron-builder's configuration for one staged package.
 * @param {{ folder: string, node: string }} stage its folder, and the pinned Node's path within it
 * @param {string} electronVersion
 * @returns {import('electron-builder').Configuration}
 */
export function builderConfig(stage, electronVersion) {
  const recipeFile = (ext, name) => ({
    ext,
    name,
    mimeType: `application/x-${ext}`,
    role: 'Viewer',
  });
  return {
    appId: 'org.sightline.hmi',
    productName: 'Sightline',
    executableName: WINDOW,
    // biome-ignore lint/suspicious/noTemplateCurlyInString: electron-builder fills these in
    artifactName: 'sightline-${version}-${os}-${arch}.${ext}',
    electronVersion,
    directories: { output: join(packageFolder, 'dist') },
    icon: join(packageFolder, 'resources/icon.png'),
    npmRebuild: false,
    publish: null,
    fileAssociations: [
      recipeFile('slrecipe', 'Sightline recipe'),
      recipeFile('pilatusrecipe', 'Pilatus recipe'),
    ],
    electronFuses: {
      runAsNode: false,
      enableCookieEncryption: true,
      enableNodeOptionsEnvironmentVariable: false,
      enableNodeCliInspectArguments: false,
      enableEmbeddedAsarIntegrityValidation: true,
      onlyLoadAppFromAsar: true,
      grantFileProtocolExtraPrivileges: false,
      // A changed binary without a certificate would not start on Apple's ARM.
      resetAdHocDarwinSignature: true,
    },
    // Not `extraResources`, which would filter node_modules.
    afterPack({ appOutDir, packager, electronPlatformName: platform }) {
      const resources = packager.getResourcesDir(appOutDir);
      const folder = join(resources, 'sightline');
      cpSync(stage.folder, folder, { recursive: true });
      const window = {
        linux: join(appOutDir, WINDOW),
        win32: join(appOutDir, `${WINDOW}.exe`),
        darwin: join(resources, '../MacOS', packager.appInfo.productFilename),
      }[platform];
      writeFileSync(join(folder, 'window-path.txt'), relative(folder, window));
      writeCommand(resources, stage.node);
    },
    win: { target: 'nsis' },
    // Windows takes file associations only from an installation for all users.
    nsis: { oneClick: false, perMachine: true },
    mac: { target: 'dmg', executableName: 'Sightline', category: 'public.app-category.business' },
    linux: { target: ['deb', 'tar.gz'], category: 'Science', maintainer: 'The Sightline project' },
    deb: {
      recommends: ['libaravis-0.8-0'],
      fpm: [
        `${join(packageFolder, 'packaging/sightline')}=/usr/bin/sightline`,
        `${join(packageFolder, 'resources/udev', UDEV_RULE)}=/usr/lib/udev/rules.d/${UDEV_RULE}`,
      ],
    },
  };
}
