import { type SyntheticEvent, useRef } from 'react';
import { type Json, sameJson } from '../../shared/json.ts';

interface StaleGuard {
  /** For the element around a field's controls. */
  props: Record<
    'onPointerDownCapture' | 'onKeyDownCapture' | 'onInputCapture' | 'onBlur',
    (event: SyntheticEvent) => void
  >;
  /** Ends the entry, and tells whether the stored value is another than at its start. */
  finish(): boolean;
}

/** While someone types, or has the number pad open, they do not see another's change to the field. */
export function useStaleGuard(stored: Json | undefined): StaleGuard {
  const entry = useRef<{ basis: Json | undefined; typing: boolean } | null>(null);
  const begin = (event: SyntheticEvent): void => {
    // The events of a pad or a list that the field has opened come here too.
    if (entry.current?.typing || !event.currentTarget.contains(event.target as Node)) return;
    entry.current = { basis: stored, typing: event.type === 'input' };
  };
  const onBlur = (): void => {
    if (entry.current) entry.current.typing = false;
  };
  return {
    props: { onPointerDownCapture: begin, onKeyDownCapture: begin, onInputCapture: begin, onBlur },
    finish() {
      const stale = entry.current !== null && !sameJson(entry.current.basis, stored);
      entry.current = null;
      return stale;
    },
  };
}
