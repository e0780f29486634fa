import type { Emitter, Unsubscribe } from '../../shared/emitter.ts';

/** Whether `work` settled, either way, within the time. The work itself goes on regardless. */
export function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(settled, settled);
  });
}

/** Runs asynchronous jobs one after another, in the order given. */
export interface Serial {
  /** Settles as the job does. A job that fails does not hold up the next. */
  run<T>(job: () => T | Promise<T>): Promise<T>;
}

export const Serial: new () => Serial = class Serial {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(job: () => T | Promise<T>): Promise<T> {
    const result = this.#last.then(job);
    this.#last = result.catch(() => undefined);
    return result;
  }
};

/** Passes on the first change at once, and those that follow it together. */
export function paced(
  source: Pick<Emitter, 'on'>,
  everyMs: number,
  changed: () => void,
): Unsubscribe {
  let [timer, isDue]: [NodeJS.Timeout | undefined, boolean] = [undefined, false];
  const pass = (): void => {
    timer = isDue ? setTimeout(pass, everyMs) : undefined;
    if (isDue) changed();
    isDue = false;
  };
  const stop = source.on(() => {
    isDue = true;
    if (!timer) pass();
  });
  return () => {
    stop();
    clearTimeout(timer);
  };
}
