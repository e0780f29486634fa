import { useState } from 'react';
import { StationError } from '../../shared/errors.ts';

interface Action {
  run(): void;
  busy: boolean;
  /** Why the last run failed. */
  error: StationError | null;
}

/** Work behind a button. It is not started again while it is under way. */
export function useAction(work: () => Promise<unknown>): Action {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<StationError | null>(null);
  const run = (): void => {
    if (busy) return;
    setBusy(true);
    setError(null);
    work()
      .catch((failure) => setError(StationError.from(failure)))
      .finally(() => setBusy(false));
  };
  return { run, busy, error };
}
