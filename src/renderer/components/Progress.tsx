import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { StationError } from '../../shared/errors.ts';
import type { Progress } from '../connection/transfers.ts';
import { Button } from './Button.tsx';
import { Note } from './Note.tsx';

/** Begins a step of the work. What it returns takes the step's progress and tells of a cancel. */
export type Step = (label: string) => Progress;

interface LongWork {
  start(work: (step: Step) => Promise<unknown>): void;
  busy: boolean;
  failed: boolean;
  /** Forgets a failure. */
  dismiss(): void;
  /** Its progress with a way to cancel, or else why it failed. */
  status: ReactNode;
}

/** One piece of work at a time. It is cancelled when its component goes, unless it `goesOn`. */
export function useLongWork({ goesOn = false } = {}): LongWork {
  const { t } = useTranslation();
  const running = useRef<AbortController | null>(null);
  const [step, setStep] = useState<{ label: string; share: number | undefined } | null>(null);
  const [error, setError] = useState<StationError | null>(null);
  useEffect(() => (goesOn ? undefined : () => running.current?.abort()), [goesOn]);

  const start: LongWork['start'] = (work) => {
    if (running.current?.signal.aborted === false) return;
    const own = new AbortController();
    const { signal } = own;
    running.current = own;
    setError(null);
    setStep({ label: t('app.loading'), share: undefined });
    work((label) => ({ signal, onProgress: (share) => setStep({ label, share }) }))
      .catch((failure) => signal.aborted || setError(StationError.from(failure)))
      .finally(() => {
        if (running.current !== own) return;
        running.current = null;
        setStep(null);
      });
  };
  const status = step ? (
    <div className="progress">
      <label className="spread">
        <span className="clipped">{step.label}</span>
        <progress value={step.share} />
      </label>
      <Button onPress={() => running.current?.abort()}>{t('app.cancel')}</Button>
    </div>
  ) : (
    error && <Note tone="error">{error.message}</Note>
  );
  return {
    start,
    busy: step !== null,
    failed: error !== null,
    dismiss: () => setError(null),
    status,
  };
}
