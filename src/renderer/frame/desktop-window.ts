import { create } from 'zustand';
import {
  portHandshake,
  type WindowCommand,
  type WindowState,
  windowHandshake,
} from '../../shared/link.ts';

export const useWindowState = create<WindowState>(() => ({
  showsControls: false,
  isMaximized: false,
  failure: undefined,
}));

export function askWindow(command: WindowCommand): void {
  postMessage({ type: windowHandshake.request, command }, '*');
}

/** Resolves once the state of the desktop window is known, and in a browser at once. */
export function followWindow(): Promise<void> {
  if (location.protocol !== portHandshake.protocol) return Promise.resolve();
  return new Promise((resolve) => {
    addEventListener('message', ({ source, data }) => {
      if (source !== window || data?.type !== windowHandshake.reply) return;
      useWindowState.setState(data.state, true);
      resolve();
    });
    askWindow({ op: 'report' });
  });
}

/** Calls `listener` once, as soon as there is a station to connect to. */
export function whenStarted(listener: () => void): void {
  const check = (): void => {
    if (useWindowState.getState().failure) return;
    unsubscribe();
    listener();
  };
  const unsubscribe = useWindowState.subscribe(check);
  check();
}
