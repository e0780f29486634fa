import type { CameraState } from './contract/cameras.ts';
import { bitsPerPixel, findWireFormat } from './wire-formats.ts';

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
  { features, link, waiting, frameIntervalMs }: CameraState,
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

  const triggered =
    wanted.TriggerMode === undefined ? waiting === 'trigger' : wanted.TriggerMode === 'On';
  // A camera that runs free and tells no interval has its rate switched off.
  const unlimited =
    held('AcquisitionFrameRateEnable') === false || (!waiting && frameIntervalMs === null);
  const limit = unlimited ? 0 : Number(held('AcquisitionFrameRate') ?? 0);
  const reached = Number(held('ResultingFrameRate') ?? 0);
  // These may take away what keeps the camera below its limit.
  const frees = 'ExposureTime' in wanted || 'TriggerMode' in wanted;
  const own = frees ? Math.max(limit, reached) : reached || limit;
  const rate = Number(wanted.AcquisitionFrameRate ?? own);
  const used = frameBytes * Math.min(rate, 1e6 / number('ExposureTime') || Infinity);
  return {
    capacity,
    used: triggered || !(used > 0) ? null : used,
    mostFrames: capacity / frameBytes,
  };
}

/** What all the cameras on one port send together. */
export interface SharedLoad extends Pick<Bandwidth, 'capacity' | 'used'> {
  port: string;
}

/** Null for a camera that has its port to itself. */
export function sharedLoad(
  camera: CameraState,
  wanted: Record<string, unknown> = {},
): SharedLoad | null {
  const { port, usedByOthers } = camera.link ?? {};
  if (!port || !usedByOthers) return null;
  const own = estimateBandwidth(camera, wanted)?.used ?? 0;
  return { port: port.name, capacity: port.bytesPerSecond, used: own + usedByOthers };
}

export function isOverloaded({ used, capacity }: Bandwidth | SharedLoad): boolean {
  return (used ?? 0) > capacity * SAFE_LOAD;
}

/** Only a change that makes it worse: the way back from an overload is never asked about. */
export function overloadBy(
  camera: CameraState,
  wanted: Record<string, unknown>,
): Bandwidth | SharedLoad | null {
  const now = estimateBandwidth(camera);
  const then = estimateBandwidth(camera, wanted);
  if (!then?.used || then.used <= (now?.used ?? 0)) return null;
  return [then, sharedLoad(camera, wanted)].find((load) => load && isOverloaded(load)) ?? null;
}
