import { join } from 'node:path';
import { BrowserWindow, nativeTheme, type WebContents } from 'electron';
import { findInstallation } from '../core/installation.ts';
import { pageUrl } from './pages.ts';

const RELOAD_DELAY_MS = 500;
const HANG_PATIENCE_MS = 15_000;

export interface WindowOptions {
  kiosk: boolean;
  /** With no title bar and no system menu. */
  frameless: boolean;
  /** Where the page begins, such as `#/recipes`. */
  place: string;
  log(problem: string): void;
}

export function openWindow({ kiosk, frameless, place, log }: WindowOptions): BrowserWindow {
  const { packageFolder } = findInstallation();
  const window = new BrowserWindow({
    title: 'Sightline',
    icon: join(packageFolder, 'resources/icon.png'),
    width: 1280,
    height: 800,
    minWidth: 800,
    minHeight: 600,
    kiosk,
    frame: !frameless,
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1d21' : '#e9ebee',
    webPreferences: {
      preload: join(packageFolder, 'out/preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // A covered window must still notice at once that it has lost the station.
      backgroundThrottling: false,
    },
  });
  confine(window.webContents);
  if (frameless) withholdSystemMenu(window);
  reloadAfterCrash(window, log);
  window
    .loadURL(pageUrl + place)
    .catch((error: Error) => log(`The page did not load: ${error.message}`));
  return window;
}

function confine(page: WebContents): void {
  page.on('will-navigate', (event, url) => {
    if (url.split('#')[0] !== pageUrl) event.preventDefault();
  });
  // The save dialog would be titled with the download's blob: address.
  page.session.on('will-download', (_event, item) =>
    item.setSaveDialogOptions({ title: item.getFilename() }),
  );
  page.setWindowOpenHandler(() => ({ action: 'deny' }));
  page.session.setPermissionRequestHandler((_page, permission, answer) =>
    answer(permission === 'fullscreen' || permission === 'clipboard-sanitized-write'),
  );
}

/** Windows runs that menu in a loop of its own, on the station's thread. */
function withholdSystemMenu(window: BrowserWindow): void {
  window.on('system-context-menu', (event) => event.preventDefault());
  window.webContents.on('before-input-event', (event, { alt, control, code }) => {
    // Control and Alt together are AltGr, which types.
    if (alt && !control && code === 'Space') event.preventDefault();
  });
}

/** The station lives in this process, so it runs on whatever becomes of the page. */
function reloadAfterCrash(window: BrowserWindow, log: WindowOptions['log']): void {
  const page = window.webContents;
  let hangTimer: NodeJS.Timeout | undefined;
  page.on('render-process-gone', (_event, { reason }) => {
    clearTimeout(hangTimer);
    log(`The window's page ended (${reason}) and is loaded again`);
    setTimeout(() => window.isDestroyed() || page.reload(), RELOAD_DELAY_MS);
  });
  page.on('unresponsive', () => {
    clearTimeout(hangTimer);
    const end = (): unknown => window.isDestroyed() || page.forcefullyCrashRenderer();
    hangTimer = setTimeout(end, HANG_PATIENCE_MS);
  });
  page.on('responsive', () => clearTimeout(hangTimer));
}
