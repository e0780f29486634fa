import { type BrowserWindow, ipcMain, type Rectangle } from 'electron';
import { type WindowCommand, type WindowState, windowHandshake } from '../../shared/link.ts';
import { pageUrl } from './pages.ts';
import type { Startup } from './startup.ts';

/**
 * Tells the page the state of its window, and carries out what the page's title bar and its
 * failure page ask for. Dragging is among these: to Windows, a CSS drag region is a native title bar.
 */
export function serveWindow(window: BrowserWindow, startup: Startup, hasControls: boolean): void {
  const page = window.webContents;
  /** Where the window was when its title bar was taken hold of. */
  let grabbed: Rectangle | undefined;

  function tell(isFullScreen: boolean): void {
    const state: WindowState = {
      showsControls: hasControls && !isFullScreen,
      isMaximized: window.isMaximized(),
      failure: startup.failure,
    };
    page.send(windowHandshake.reply, state);
  }

  function report(): void {
    if (!window.isDestroyed()) tell(window.isFullScreen());
  }

  function drag(right: number, down: number): void {
    if (!grabbed || window.isMaximized() || !Number.isFinite(right + down)) return;
    // With its size, or rounding on a scaled display makes the window grow as it moves.
    const [x, y] = [Math.round(grabbed.x + right), Math.round(grabbed.y + down)];
    window.setBounds({ ...grabbed, x, y });
  }

  function control(command: WindowCommand): void {
    if (command.op === 'minimize') window.minimize();
    else if (command.op === 'maximize') window.maximize();
    else if (command.op === 'restore') window.unmaximize();
    else if (command.op === 'grab') grabbed = window.getBounds();
    else if (command.op === 'drag') drag(command.right, command.down);
  }

  ipcMain.on(windowHandshake.request, ({ senderFrame }, command: WindowCommand | undefined) => {
    if (!command || !senderFrame?.url.startsWith(pageUrl) || window.isDestroyed()) return;
    if (command.op === 'report') report();
    else if (command.op === 'retry') void startup.attempt();
    else if (command.op === 'close' && (hasControls || startup.failure)) window.close();
    else if (hasControls) control(command);
  });
  startup.changed.on(report);
  window.on('maximize', report).on('unmaximize', report);
  // On Windows these come before `isFullScreen` has changed.
  window.on('enter-full-screen', () => tell(true)).on('leave-full-screen', () => tell(false));
}
