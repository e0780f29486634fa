import type { CameraFeature, CameraReading } from '../../../sdk.ts';
import type { Delays } from './helper/delays.ts';
import { FREE_RUNNING_SOURCES, RATE_SWITCHES } from './helper/quirks.ts';

/** When frames are due from a camera, and how long each takes. */
export interface Pace extends Pick<CameraReading, 'waiting' | 'frameIntervalMs'> {
  /** The command that asks for a frame, if the camera waits for that. */
  softwareTrigger: string | undefined;
  /** The longest that an exposure may last. */
  exposureMs: number;
  /** From the end of an exposure until its frame is here, by what the camera says of itself. */
  readoutMs: number;
}

/** For an exposure or a readout whose length the camera does not tell. */
const UNTOLD_MS = 100;
/** For the camera's own processing, the switches and the network stack. */
export const MARGIN_MS = 30;

export function paceOf(features: CameraFeature[], delays: Delays): Pace {
  const held = new Map(features.map(({ name, value }) => [name, value]));
  const armed = [...held.keys()]
    .filter((name) => /^TriggerMode(\[|$)/.test(name) && held.get(name) === 'On')
    .map((name) => name.slice('TriggerMode'.length))
    .filter(
      (selection) => !FREE_RUNNING_SOURCES.includes(String(held.get(`TriggerSource${selection}`))),
    );
  const bySoftware = armed.find(
    (selection) => held.get(`TriggerSource${selection}`) === 'Software',
  );
  const limited = !RATE_SWITCHES.some(
    // Under an automatic rate, the feature tells the rate that the camera has chosen.
    ([name]) => !name.endsWith('Auto') && (held.get(name) === false || held.get(name) === 'Off'),
  );
  const rate = Number(
    held.get('ResultingFrameRate') ?? (limited && held.get('AcquisitionFrameRate')),
  );
  const toldExposureMs = Number(held.get('ExposureTime') ?? 0) / 1000;
  const frameIntervalMs =
    armed.length === 0 && rate > 0 ? Math.max(1000 / rate, toldExposureMs) : null;
  // An automatic exposure moves on between two readings.
  const headroom = (held.get('ExposureAuto') ?? 'Off') === 'Off' ? 1 : 2;
  return {
    waiting: armed.length > 0 ? 'trigger' : null,
    frameIntervalMs,
    softwareTrigger: bySoftware === undefined ? undefined : `TriggerSoftware${bySoftware}`,
    exposureMs: toldExposureMs * headroom || (frameIntervalMs ?? UNTOLD_MS),
    readoutMs: (delays.sensorMs ?? UNTOLD_MS) + delays.transferMs + MARGIN_MS,
  };
}

export function waitsForLine({ waiting, softwareTrigger }: Pace): boolean {
  return waiting === 'trigger' && !softwareTrigger;
}
