import type { Features } from './features.ts';

/** What a camera says of the time from the end of an exposure until its frame has been sent. */
export interface Delays {
  /** Few cameras tell how long their sensor takes to be read. */
  sensorMs: number | undefined;
  transferMs: number;
}

/** Headers take up to a tenth of a link. */
const OVERHEAD = 1.1;

export function delaysOf(
  features: Pick<Features, 'valueOf'>,
  link: { bytesPerSecond: number; packetSize?: number },
  ticksPerSecond: number,
): Delays {
  const told = (name: string): number => Number(features.valueOf(name)) || 0;
  const bytes = told('PayloadSize') * OVERHEAD;
  const isLimited = features.valueOf('DeviceLinkThroughputLimitMode') !== 'Off';
  const limit = (isLimited && told('DeviceLinkThroughputLimit')) || Infinity;
  const sending = bytes / Math.min(link.bytesPerSecond, limit);
  // GigE Vision pauses before each frame and after each packet.
  const packets = link.packetSize ? bytes / link.packetSize : 0;
  const pausing = (told('GevSCFTD') + packets * told('GevSCPD')) / (ticksPerSecond || 1e9);
  const sensorUs = told('SensorReadoutTime') || told('ReadoutTimeAbs');
  return { sensorMs: sensorUs / 1000 || undefined, transferMs: (sending + pausing) * 1000 };
}
