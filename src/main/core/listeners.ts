import { currentDevice } from './actors/stray-errors.ts';

/**
 * Calls listeners that are not ours. Whatever one throws, now, in a promise or in a timer of its
 * own, goes to `onError` and fails neither the caller nor the device in whose work this happens.
 */
export function tellAll<Value>(
  listeners: Iterable<(value: Value) => unknown>,
  value: Value,
  onError: (error: unknown) => void,
): void {
  for (const listener of [...listeners]) {
    try {
      const returned = currentDevice.run(onError, listener, value);
      if (returned instanceof Promise) returned.catch(onError);
    } catch (error) {
      onError(error);
    }
  }
}
