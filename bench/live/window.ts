// The desktop app as the command starts it, with stamping cameras in Electron's main process.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'vite';
import { packageFolder } from '../../bin/pinned-node.js';
import { ServedStation } from '../../e2e/station.ts';
import type { NewRecipe } from '../../src/main/sdk.ts';
import { writeFiles } from '../../test/files.ts';
import { freePort } from '../../test/free-port.ts';
import { Browser } from '../browser.ts';

/** As one file of JavaScript, since an older Electron strips no types. */
async function installStamper(dataFolder: string): Promise<void> {
  const outDir = join(dataFolder, 'extensions/stamper');
  await build({
    configFile: false,
    logLevel: 'error',
    build: {
      outDir,
      ssr: join(import.meta.dirname, 'stamper.ts'),
      rollupOptions: { external: ['sightline/sdk'], output: { entryFileNames: 'index.mjs' } },
    },
  });
  const manifest = { name: 'stamper', version: '1.0.0', sdk: '*', main: 'index.mjs' };
  writeFiles(outDir, { 'extension.json': manifest });
}

export async function withWindow<T>(
  { electron, display, recipe }: { electron: string; display: string; recipe: NewRecipe },
  work: (window: Browser) => Promise<T>,
): Promise<T> {
  const station = new ServedStation();
  const window = new Browser();
  try {
    await installStamper(station.dataFolder);
    const port = String(await freePort());
    station.url = `http://127.0.0.1:${port}`;
    const command = [join(packageFolder, 'bin/sightline.js'), '--data', station.dataFolder];
    const env = {
      ...process.env,
      DISPLAY: display,
      ELECTRON_EXEC_PATH: join(packageFolder, 'e2e/desktop/electron.sh'),
      SIGHTLINE_TEST_ELECTRON_HOST: electron,
    };
    await window.attach(
      spawn(process.execPath, [...command, '--port', port], {
        env,
        stdio: ['ignore', 'ignore', 'pipe'],
      }),
    );
    await window.until(() => document.querySelector('.tile-detail') !== null);
    await station.api('POST', '/recipes', { ...recipe, id: 'live' });
    await station.api('POST', '/recipes/live/activate', {});
    await window.until(() => document.body.textContent.includes('Camera 1'));
    return await work(window);
  } finally {
    await window.stop();
    await station.remove();
  }
}
