import type { DeviceStatus } from '../../shared/contract/devices.ts';
import type { LineState } from './line.ts';

export interface LineFacts {
  /** Whether the station has been started, and is not stopping. */
  runs: boolean;
  isChanging: boolean;
  isPaused: boolean;
  isExposing: boolean;
  isFull: boolean;
  devices: DeviceStatus[];
}

export function stateOf(facts: LineFacts): LineState {
  const { devices } = facts;
  if (!facts.runs) return 'down';
  if (facts.isChanging) return 'changing';
  if (!devices.some(({ kind }) => kind === 'inspection')) return 'down';
  if (devices.some(({ state }) => state === 'failed' || state === 'stopped')) return 'down';
  if (devices.some(({ state }) => state === 'starting')) return 'starting';
  if (facts.isPaused) return 'paused';
  if (facts.isExposing) return 'exposing';
  return facts.isFull ? 'full' : 'ready';
}

/** Why a link's trigger is missed in a state other than `ready`. */
export function obstacleOf(state: LineState): 'notRunning' | 'paused' | 'busy' {
  if (state === 'down' || state === 'starting') return 'notRunning';
  return state === 'paused' ? 'paused' : 'busy';
}
