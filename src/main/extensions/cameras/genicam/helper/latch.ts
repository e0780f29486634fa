import { setTimeout as sleep } from 'node:timers/promises';
import { type Aravis, attempt, type Pointer } from './aravis.ts';
import type { Features } from './features.ts';
import { sharedNow } from './shared-time.ts';

/** The camera's clock showed `cameraMs` at some time between `from` and `to`. */
export interface Latch {
  cameraMs: number;
  from: number;
  to: number;
}

/** One way to have a camera note the time, and to ask what it has noted. */
interface Way {
  hold(): void;
  ticks(): number;
}

/** Each command with the feature that then has the time. */
const NAMED_WAYS = [
  ['TimestampLatch', 'TimestampLatchValue'],
  ['GevTimestampControlLatch', 'GevTimestampValue'],
  ['timestampControlLatch', 'timestampValue'],
] as const;
/** GigE Vision fixes these registers, whether or not a description names them. */
const GIGE = { control: 0x944, latchBit: 2, high: 0x948, low: 0x94c };
/** Long enough to see at what rate a clock runs. */
const TRIAL_MS = 30;

function waysOf(arv: Aravis, device: Pointer, features: Features): Way[] {
  const named = NAMED_WAYS.map(([command, value]) => ({
    hold: () => features.execute(command, false),
    ticks: () => Number(features.valueOf(value)),
  }));
  const register = (address: number): number => {
    const value: [number] = [0];
    arv.device.readRegister(device, address, value);
    return value[0];
  };
  const fixed = {
    hold: () => arv.device.writeRegister(device, GIGE.control, GIGE.latchBit),
    ticks: () => register(GIGE.high) * 2 ** 32 + register(GIGE.low),
  };
  return arv.is.gigE(device) ? [...named, fixed] : named;
}

function latch(way: Way, ticksPerSecond: number): Latch | undefined {
  return attempt(() => {
    const from = sharedNow();
    way.hold();
    const ticks = way.ticks();
    // A camera may acknowledge the command before it has carried it out.
    const to = sharedNow();
    return ticks > 0 ? { cameraMs: (ticks / ticksPerSecond) * 1000, from, to } : undefined;
  });
}

/** Returns how to read the camera's clock, if it has one that can be latched and that runs. */
export async function findLatch(
  arv: Aravis,
  device: Pointer,
  features: Features,
  ticksPerSecond: number,
): Promise<(() => Latch | undefined) | undefined> {
  if (ticksPerSecond === 0) return undefined;
  for (const way of waysOf(arv, device, features)) {
    // Some cameras latch nanoseconds, though they stamp their frames in ticks.
    for (const rate of new Set([ticksPerSecond, 1e9])) {
      const first = latch(way, rate);
      if (!first) break;
      await sleep(TRIAL_MS);
      const second = latch(way, rate);
      if (second && keepsTime(first, second)) return () => latch(way, rate);
    }
  }
  return undefined;
}

function keepsTime(first: Latch, second: Latch): boolean {
  const passedMs = second.cameraMs - first.cameraMs;
  return passedMs > second.from - first.to - 1 && passedMs < second.to - first.from + 1;
}
