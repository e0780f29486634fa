import { app, type BrowserWindow, type Event, powerMonitor } from 'electron';
import type { Startup } from './startup.ts';

/** However the app is asked to quit, the station finishes its parts and releases its cameras first. */
export function stopBeforeExit(startup: Startup): void {
  const quit = (): void => app.quit();
  app.on('window-all-closed', quit);
  app.on('will-quit', (event) => {
    event.preventDefault();
    void startup.stop().then(() => app.exit(startup.failure ? 1 : 0));
  });
  // Windows has no signals, so the command asks by closing its IPC channel.
  for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, quit);
  if (process.connected === false) quit();
}

/** At a log-off or a shutdown `will-quit` is not sent, so the system is asked to wait for the stop. */
export function stopAtSessionEnd(window: BrowserWindow, startup: Startup): void {
  const stopFirst = (event?: Event): void => {
    event?.preventDefault();
    // The window stays meanwhile, since Windows waits only for an app that has one.
    void startup.stop().then(() => app.quit());
  };
  window.on('query-session-end', stopFirst);
  // The end can no longer be delayed, and Electron exits at once unless it is quitting already.
  window.on('session-end', () => {
    void startup.stop();
    app.quit();
  });
  if (process.platform !== 'win32') powerMonitor.on('shutdown', stopFirst);
}
