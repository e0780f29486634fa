import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { app, dialog } from 'electron';
import { reasonOf } from '../../shared/errors.ts';
import { openedFile } from '../../shared/link.ts';
import { prepareDataFolder } from '../core/data-folder.ts';
import { findInstallation } from '../core/installation.ts';
import { type Backend, ownStation, remoteStation } from './backend.ts';
import { installMenu } from './menu.ts';
import { OpenedFiles } from './opened-files.ts';
import { pageUrl, registerPageScheme, servePages } from './pages.ts';
import { servePdfs } from './pdf.ts';
import { servePorts } from './ports.ts';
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
    dialog.showErrorBox('Sightline cannot start', reasonOf(error));
    app.exit(1);
  }
}

async function start(options: ShellOptions): Promise<void> {
  const { data, config, port, panel, file, kiosk = false } = options;
  if (!panel && Number.parseInt(process.versions.node, 10) < 24) {
    console.error(`Electron ${process.versions.electron} is too old to host a station.`);
    return app.exit(EXIT_ELECTRON_TOO_OLD);
  }
  const dataFolder = prepareDataFolder(data);
  // Electron allows one instance for each profile folder.
  const profile = panel ? `panel-${new URL(panel).host.replaceAll(/\W/g, '-')}` : 'station';
  app.setName('Sightline');
  app.setPath('userData', join(dataFolder, 'window', profile));
  if (!app.requestSingleInstanceLock({ file })) {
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

  const flags = port === undefined ? undefined : { web: { port: Number(port) } };
  const backend = panel
    ? remoteStation(panel)
    : await ownStation({ dataFolder, flags, configPaths: config });
  stopBeforeExit(backend);
  await app.whenReady();

  servePages(join(findInstallation().packageFolder, 'out/renderer'), opened);
  servePorts(backend);
  servePdfs();
  installMenu(kiosk);
  const window = openWindow({ kiosk, place, log: backend.report });
  show = (path) => {
    if (path) window.loadURL(pageUrl + opened.offer(path)).catch(() => undefined);
    if (window.isMinimized()) window.restore();
    window.focus();
  };
}

function stopBeforeExit(backend: Backend): void {
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void backend.stop().finally(() => app.exit(0));
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.quit());
}
