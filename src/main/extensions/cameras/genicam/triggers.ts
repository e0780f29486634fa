import type { CameraFeature, CameraReading } from '../../../sdk.ts';

export interface Pace extends Pick<CameraReading, 'waiting' | 'frameIntervalMs'> {
  exposureMs: number;
}

/** When frames are due from a camera that holds these features, and the command that asks for one. */
export function paceOf(features: CameraFeature[]): Pace & { softwareTrigger: string | undefined } {
  const held = new Map(features.map(({ name, value }) => [name, value]));
  const armed = [...held.keys()]
    .filter((name) => /^TriggerMode(\[|$)/.test(name) && held.get(name) === 'On')
    .map((name) => name.slice('TriggerMode'.length));
  const bySoftware = armed.find(
    (selection) => held.get(`TriggerSource${selection}`) === 'Software',
  );
  const exposureMs = Number(held.get('ExposureTime') ?? 0) / 1000;
  const limited = held.get('AcquisitionFrameRateEnable') !== false;
  const rate = Number(
    held.get('ResultingFrameRate') ?? (limited && held.get('AcquisitionFrameRate')),
  );
  return {
    exposureMs,
    waiting: armed.length > 0 ? 'trigger' : null,
    frameIntervalMs: armed.length === 0 && rate > 0 ? Math.max(1000 / rate, exposureMs) : null,
    softwareTrigger: bySoftware === undefined ? undefined : `TriggerSoftware${bySoftware}`,
  };
}
