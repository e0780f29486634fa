import type { CameraState } from '../../../../shared/contract/cameras.ts';
import { bitsPerPixel, findWireFormat } from '../../../../shared/wire-formats.ts';

/** Above this share of a link, the room for resent packets runs out. */
export const SAFE_LOAD = 0.9;
/** Of each GigE Vision packet: the IP, UDP and GVSP headers in it, and Ethernet's bytes around it. */
const PACKET = { headers: 36, around: 38 };

export interface Bandwidth {
  /** In bytes a second. `used` is null where the camera has no rate of its own. */
  capacity: number;
  used: number | null;
  mostFrames: number;
}

/** What the camera would send, with these features in place of those that it holds. */
export function estimateBandwidth(
  { features, link, waiting }: CameraState,
  wanted: Record<string, unknown> = {},
): Bandwidth | null {
  const held = (name: string): unknown => features.find((feature) => feature.name === name)?.value;
  const number = (name: string): number => Number(wanted[name] ?? held(name));
  const format = findWireFormat(String(wanted.PixelFormat ?? held('PixelFormat')));
  if (!link || !format) return null;

  // A size that nobody names follows the binning. One that serves both ways has no vertical twin.
  const scale = (binning: string): number => Number(held(binning)) / number(binning) || 1;
  const across = scale('BinningHorizontal');
  const down = held('BinningVertical') === undefined ? across : scale('BinningVertical');
  const width = number('Width') * ('Width' in wanted ? 1 : across);
  const height = number('Height') * ('Height' in wanted ? 1 : down);
  const { packetSize, bytesPerSecond: capacity } = link;
  const overhead = packetSize ? (packetSize + PACKET.around) / (packetSize - PACKET.headers) : 1;
  const frameBytes = (width * height * bitsPerPixel(format) * overhead) / 8;
  if (!(frameBytes > 0)) return null;

  const unlimited =
    held('AcquisitionFrameRateEnable') === false && !('AcquisitionFrameRate' in wanted);
  const rate = number(unlimited ? 'ResultingFrameRate' : 'AcquisitionFrameRate');
  const triggered =
    wanted.TriggerMode === undefined ? waiting === 'trigger' : wanted.TriggerMode === 'On';
  const used = frameBytes * Math.min(rate, 1e6 / number('ExposureTime') || Infinity);
  return {
    capacity,
    used: triggered || !(used > 0) ? null : used,
    mostFrames: capacity / frameBytes,
  };
}

/** Only a change that makes it worse: the way back from an overload is never asked about. */
export function overloadBy(camera: CameraState, wanted: Record<string, unknown>): Bandwidth | null {
  const [now, then] = [estimateBandwidth(camera), estimateBandwidth(camera, wanted)];
  const worse = then?.used && then.used > Math.max(now?.used ?? 0, then.capacity * SAFE_LOAD);
  return worse ? then : null;
}
