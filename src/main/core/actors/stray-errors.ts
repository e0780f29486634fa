import { AsyncLocalStorage } from 'node:async_hooks';
import type { Unsubscribe } from '../../../shared/emitter.ts';

/** Follows a device into its timers and promises, and holds the way to fail that device. */
export const currentDevice = new AsyncLocalStorage<(error: unknown) => void>();

/**
 * Keeps the process alive through errors that nothing caught. One that comes from a device, such
 * as a throw in its timer, fails that device. `report` hears them all.
 */
export function catchStrayErrors(report: (error: unknown) => void): Unsubscribe {
  const onError = (error: unknown): void => {
    report(error);
    currentDevice.getStore()?.(error);
  };
  process.on('uncaughtException', onError).on('unhandledRejection', onError);
  return () => void process.off('uncaughtException', onError).off('unhandledRejection', onError);
}
