import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app, powerSaveBlocker } from 'electron';
import { reasonOf } from '../../shared/errors.ts';
import { openedFile } from '../../shared/link.ts';
import { prepareDataFolder } from '../core/data-folder.ts';
import { findInstallation } from '../core/installation.ts';
import { type Backend, ownStation, remoteStation } from './backend.ts';
import { serveWindow } from './controls.ts';
import { installMenu } from './menu.ts';
import { OpenedFiles } from './opened-files.ts';
import { pageUrl, registerPageScheme, servePages } from './pages.ts';
import { servePdfs } from './pdf.ts';
import { servePorts } from './ports.ts';
import { Startup } from './startup.ts';
import { stopAtSessionEnd, stopBeforeExit } from './stopping.ts';
import { openWindow } from './window.ts';

interface ShellOptions {
  data?: string;
  config?: string[];
  port?: string;
  panel?: string;
  kiosk?: boolean;
  /** A recipe file to import. */
  file: string | undefined;
}

/** Tells the command line to serve instead. */
const EXIT_ELECTRON_TOO_OLD = 3;

/** Chromium's own switches are among the arguments, so unknown ones pass. */
function parseOptions(args: string[]): ShellOptions {
  const text = { type: 'string' } as const;
  const options = {
    data: text,
    config: { ...text, multiple: true },
    port: text,
    panel: text,
    kiosk: { type: 'boolean' },
  } as const;
  const { values, positionals } = parseArgs({ args, options, strict: false });
  const file = positionals.find((word) => openedFile.ending.test(word));
  return { ...values, file: file && resolve(file) } as ShellOptions;
}

export async function runShell(args: string[]): Promise<void> {
  try {
    await start(parseOptions(args));
  } catch (error) {
    console.error(reasonOf(error));
    app.exit(1);
  }
}

async function start(options: ShellOptions): Promise<void> {
  const { panel, file, kiosk = false } = options;
  if (!panel && Number.parseInt(process.versions.node, 10) < 24) {
    console.error(`Electron ${process.versions.electron} is too old to host a station.`);
    return app.exit(EXIT_ELECTRON_TOO_OLD);
  }
  app.setName('Sightline');
  if (chooseProfile(options) && !app.requestSingleInstanceLock({ file })) {
    console.error('Sightline is open on this data folder already.');
    return app.exit(0);
  }
  registerPageScheme();
  const opened = new OpenedFiles();
  let place = file ? opened.offer(file) : '';
  let show = (path: string | undefined): void => {
    if (path) place = opened.offer(path);
  };
  // macOS tells of a file by an event, which may come before there is a window.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    show(path);
  });
  app.on('second-instance', (_event, _args, _folder, given) => show((given as ShellOptions)?.file));

  const startup = new Startup({
    open: () => openBackend(options),
    keepsTrying: kiosk,
    giveUp: () => app.quit(),
  });
  // With no listener, Electron shows a box that blocks this thread. A station logs these itself.
  process.on('uncaughtException', (error) => {
    if (panel || !startup.backend) console.error(error);
  });
  stopBeforeExit(startup);
  await startup.attempt();
  await app.whenReady();
  if (startup.isStopping) return;

  servePages(join(findInstallation().packageFolder, 'out/renderer'), opened);
  servePorts(startup);
  servePdfs();
  installMenu(kiosk);
  if (kiosk) powerSaveBlocker.start('prevent-display-sleep');
  const frameless = !panel && titleBarHaltsStation();
  const log = (problem: string): void => (startup.backend?.report ?? console.error)(problem);
  const window = openWindow({ kiosk, frameless, place, log });
  serveWindow(window, startup, frameless && !kiosk);
  if (!panel) stopAtSessionEnd(window, startup);
  show = (path) => {
    if (window.isDestroyed()) return;
    if (path) window.loadURL(pageUrl + opened.offer(path)).catch(() => undefined);
    if (window.isMinimized()) window.restore();
    window.focus();
  };
}

/** While a button of Windows's own title bar is held, this thread stands still. */
function titleBarHaltsStation(): boolean {
  return process.platform === 'win32' || process.env.SIGHTLINE_TEST_FRAMELESS === '1';
}

/**
 * Electron allows one instance for each profile folder, so that lies in the data folder. Returns
 * false if it cannot: the window then uses Electron's default, to be able to say what is wrong.
 */
function chooseProfile({ data, panel }: ShellOptions): boolean {
  const name = panel ? `panel-${new URL(panel).host.replaceAll(/\W/g, '-')}` : 'station';
  try {
    const folder = join(prepareDataFolder(data), 'window', name);
    mkdirSync(folder, { recursive: true });
    app.setPath('userData', folder);
    return true;
  } catch {
    return false;
  }
}

async function openBackend({ data, config, port, panel }: ShellOptions): Promise<Backend> {
  const dataFolder = prepareDataFolder(data);
  if (panel) return remoteStation(panel);
  const flags = port === undefined ? undefined : { web: { port: Number(port) } };
  const station = await ownStation({ dataFolder, flags, configPaths: config });
  // It holds until the process ends, as the station does.
  void app.whenReady().then(() => powerSaveBlocker.start('prevent-app-suspension'));
  return station;
}
