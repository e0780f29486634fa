import type { ReactNode } from 'react';
import type { StationStatus } from '../../shared/contract/status.ts';
import { StateMark } from '../components/StateMark.tsx';
import { useWatch } from '../connection/watch.ts';

/** A station whose devices run is not said to be running while its inspection is paused. */
export function StationState({ status }: { status: StationStatus }): ReactNode {
  const { paused } = useWatch('inspection.state', {}).value ?? {};
  const inspects = status.devices.some(({ kind }) => kind === 'inspection');
  const isPaused = paused && inspects && status.state === 'running';
  return <StateMark state={isPaused ? 'paused' : status.state} />;
}
