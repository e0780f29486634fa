import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { app, dialog } from 'electron';
import { reasonOf } from '../../shared/errors.ts';
import { prepareDataFolder } from '../core/data-folder.ts';
import { findInstallation } from '../core/installation.ts';
import { type Backend, ownStation, remoteStation } from './backend.ts';
import { installMenu } from './menu.ts';
import { registerPageScheme, servePages } from './pages.ts';
import { servePdfs } from './pdf.ts';
import { servePorts } from './ports.ts';
import { openWindow } from './window.ts';

interface ShellOptions {
  data?: string;
  config?: string[];
  port?: string;
  panel?: string;
  kiosk?: boolean;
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
  return parseArgs({ args, options, strict: false }).values as ShellOptions;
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

async function start({ data, config, port, panel, kiosk = false }: ShellOptions): Promise<void> {
  if (!panel && Number.parseInt(process.versions.node, 10) < 24) {
    console.error(`Electron ${process.versions.electron} is too old to host a station.`);
    return app.exit(EXIT_ELECTRON_TOO_OLD);
  }
  const dataFolder = prepareDataFolder(data);
  // Electron allows one instance for each profile folder.
  const profile = panel ? `panel-${new URL(panel).host.replaceAll(/\W/g, '-')}` : 'station';
  app.setName('Sightline');
  app.setPath('userData', join(dataFolder, 'window', profile));
  if (!app.requestSingleInstanceLock()) {
    console.error('Sightline is open on this data folder already.');
    return app.exit(0);
  }
  registerPageScheme();

  const flags = port === undefined ? undefined : { web: { port: Number(port) } };
  const backend = panel
    ? remoteStation(panel)
    : await ownStation({ dataFolder, flags, configPaths: config });
  stopBeforeExit(backend);
  await app.whenReady();

  servePages(join(findInstallation().packageFolder, 'out/renderer'));
  servePorts(backend);
  servePdfs();
  installMenu(kiosk);
  const window = openWindow({ kiosk, log: backend.report });
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });
}

function stopBeforeExit(backend: Backend): void {
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void backend.stop().finally(() => app.exit(0));
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => app.quit());
}
