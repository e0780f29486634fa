import { setTimeout as sleep } from 'node:timers/promises';
import {
  type CameraConnection,
  type CameraHost,
  type CameraReading,
  type FeatureValue,
  type FramePool,
  phrase,
  StationError,
  type WorkerPool,
} from '../../../sdk.ts';
import { Cable, type Fate, fateOf } from './cable.ts';
import { ease } from './noise.ts';
import { afterWrite, featuresOf, meteredExposure, powerOn, type Registers } from './registers.ts';
import type { Shot } from './scene.ts';
import type { SceneJobs } from './scene.worker.ts';

/** The share of each part's time that it spends at rest. */
const DWELL = 0.75;
const MAX_WAITING_TRIGGERS = 16;
/** In bytes a second. It is there for the bandwidth estimate, and limits nothing. */
const GIGABIT = 125e6;

/** All simulated cameras of a station go by one clock, so they see the same part at the same time. */
function beltPosition(timeMs: number, partIntervalMs: number): number {
  const parts = timeMs / partIntervalMs;
  return 1 + Math.floor(parts) + ease(((parts % 1) - DWELL) / (1 - DWELL));
}

export class SimulatedCamera implements CameraConnection {
  readonly #host: CameraHost;
  readonly #frames: FramePool;
  readonly #painter: WorkerPool<SceneJobs>;
  readonly #cable: Cable;
  #held: Registers = powerOn;
  /** There is one while the camera streams. */
  #acquisition: AbortController | undefined;
  #frameNumber = 0;
  /** Since trigger mode went on. Each trigger brings the next part. */
  #triggers = { given: 0, served: 0 };

  constructor(host: CameraHost, frames: FramePool, painter: WorkerPool<SceneJobs>) {
    this.#host = host;
    this.#frames = frames;
    this.#painter = painter;
    this.#cable = new Cable(host);
  }

  read(): CameraReading {
    const triggered = this.#held.TriggerMode === 'On';
    return {
      features: featuresOf(this.#held),
      commands: triggered ? [{ name: 'trigger', title: 'Trigger' }] : [],
      waiting: triggered ? 'trigger' : null,
      frameIntervalMs: triggered ? null : 1000 / this.#held.AcquisitionFrameRate,
      link: { bytesPerSecond: GIGABIT },
    };
  }

  write(name: string, value: FeatureValue): void {
    const streaming = this.#acquisition !== undefined;
    this.#held = afterWrite(this.#held, { name, value, streaming });
    if (name === 'TriggerMode') {
      this.#triggers = { given: 0, served: 0 };
      this.#cable.clear();
    }
    if (streaming) this.startStream();
  }

  /** Also begins the exposure under way again, so that a change shows at once. */
  startStream(): void {
    this.stopStream();
    this.#acquisition = new AbortController();
    const { signal } = this.#acquisition;
    this.#acquire(signal).catch((error: unknown) => signal.aborted || this.#host.lost(error));
  }

  stopStream(): void {
    this.#acquisition?.abort();
    this.#acquisition = undefined;
  }

  command(): void {
    const waiting = this.#triggers.given - this.#triggers.served;
    if (waiting >= MAX_WAITING_TRIGGERS) {
      throw new StationError(
        'busy',
        phrase('camera.taps-waiting', '{count} triggers are waiting. Trigger more slowly.', {
          count: waiting,
        }),
      );
    }
    this.#triggers.given++;
    if (waiting === 0) this.startStream();
  }

  /** The parts of the triggers that are dropped have passed, so the next trigger brings a new one. */
  flush(): void {
    this.#triggers.served = this.#triggers.given;
    this.#cable.clear();
    if (this.#acquisition) this.startStream();
  }

  close(): Promise<void> {
    this.stopStream();
    this.#cable.clear();
    return this.#painter.stop();
  }

  async #acquire(signal: AbortSignal): Promise<void> {
    // The rest of a batch of writes comes first.
    await sleep(0, null, { signal });
    for (const triggers = this.#triggers; triggers.served < triggers.given; ) {
      const part = triggers.served + 1;
      await this.#capture(part, fateOf(this.#held, part), signal);
      // A flush may have come in between.
      triggers.served = Math.max(triggers.served, part);
    }
    for (let due = performance.now(); this.#held.TriggerMode === 'Off'; ) {
      const position = beltPosition(performance.now(), this.#held.PartInterval);
      await this.#capture(position, fateOf(this.#held, this.#frameNumber), signal);
      // A late frame is not made up for by a burst.
      due = Math.max(due + 1000 / this.#held.AcquisitionFrameRate, performance.now());
      await sleep(Math.max(0, due - performance.now()), null, { signal });
    }
  }

  async #capture(position: number, fate: Fate, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const held = this.#held;
    const shape = { width: held.Width, height: held.Height, format: held.PixelFormat };
    const shot = shotOf(held, position, this.#frameNumber++);
    const origin = { label: `Part ${Math.round(position)}`, frameId: this.#frameNumber };
    const frame = this.#frames.take(shape, origin);
    try {
      const brightness = await this.#painter.run('draw', { image: frame.image, shot }, { signal });
      const exposureLeftMs = frame.exposedAt + held.ExposureTime / 1000 - performance.now();
      if (exposureLeftMs > 0) await sleep(exposureLeftMs, null, { signal });
      signal.throwIfAborted();
      this.#cable.send(frame, fate);
      if (held.ExposureAuto !== 'Off') this.#meter(brightness);
    } finally {
      frame.release();
    }
  }

  #meter(brightness: number): void {
    const ExposureTime = meteredExposure(this.#held, brightness);
    if (ExposureTime === this.#held.ExposureTime) return;
    this.#held = { ...this.#held, ExposureTime };
    this.#host.changed();
  }
}

function shotOf(held: Registers, position: number, frameNumber: number): Shot {
  return {
    product: held.Product,
    seed: held.Seed,
    defectPercent: held.DefectPercent,
    lighting: held.Lighting,
    binning: held.BinningHorizontal,
    offsetX: held.OffsetX,
    offsetY: held.OffsetY,
    exposureUs: held.ExposureTime,
    gainDb: held.Gain,
    position,
    frameNumber,
  };
}
