import type { Alarm, AlarmEvent } from '../../shared/contract/alarms.ts';

export interface AlarmState {
  active: boolean;
  acknowledged: boolean;
  /** In milliseconds since 1970. */
  shelvedUntil: number | null;
}

export type AlarmStep =
  { event: Exclude<AlarmEvent['event'], 'shelved'> } | { event: 'shelved'; until: number };

export const NORMAL: AlarmState = { active: false, acknowledged: true, shelvedUntil: null };

/** ISA-18.2's diagram. Null where the step changes nothing. */
export function after(state: AlarmState, step: AlarmStep): AlarmState | null {
  const { active, acknowledged, shelvedUntil } = state;
  const shelved = shelvedUntil !== null;
  switch (step.event) {
    case 'raised':
      return active ? null : { active: true, acknowledged: shelved, shelvedUntil };
    case 'cleared':
      return active ? { ...state, active: false } : null;
    case 'acknowledged':
      return acknowledged ? null : { ...state, acknowledged: true };
    case 'shelved':
      return { active, acknowledged: true, shelvedUntil: step.until };
    case 'unshelved':
      return shelved ? { active, acknowledged: !active, shelvedUntil: null } : null;
  }
}

/** Null for one that is back to normal, and so no longer listed. */
export function nameOf({ active, acknowledged, shelvedUntil }: AlarmState): Alarm['state'] | null {
  if (shelvedUntil !== null) return 'shelved';
  if (active) return acknowledged ? 'acknowledged' : 'unacknowledged';
  return acknowledged ? null : 'cleared';
}
