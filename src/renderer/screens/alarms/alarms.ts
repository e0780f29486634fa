import type { Alarm, Priority } from '../../../shared/contract/alarms.ts';
import { useWatch } from '../../connection/watch.ts';

export const tones = { high: 'error', medium: 'warning', low: 'info' } as const satisfies Record<
  Priority,
  string
>;

export const isUnseen = ({ state }: Alarm): boolean =>
  state === 'unacknowledged' || state === 'cleared';

/** Those that are not shelved, the most urgent first. Undefined until the station has answered. */
export function useAlarmsInSight(): Alarm[] | undefined {
  return useWatch('alarms.list', {}).value?.filter(({ state }) => state !== 'shelved');
}
