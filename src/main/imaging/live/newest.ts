import { Emitter, type Unsubscribe, unsubscribeAll } from '../../../shared/emitter.ts';
import type { Overlay } from '../../../shared/frames.ts';
import type { Actors } from '../../core/actors/actors.ts';
import { token } from '../../core/services/token.ts';
import { CameraFrames } from '../camera/messages.ts';
import type { Frame } from '../frame.ts';
import { MarkedFrames } from './marked.ts';

export interface NumberedFrame {
  frame: Frame;
  sequence: number;
  /** By `performance.now()`. A frame's own time is only a bound, which may lie seconds earlier. */
  arrivedAt: number;
  cameraFps: number | null;
  overlay?: Overlay;
}

/** How long an inspected frame is shown in place of the live ones. */
const MARKED_MS = 1500;

/** The rate is that of the last two seconds, or of the last two frames if they are further apart. */
const RATE_WINDOW_MS = 2000;

/** Keeps each camera's newest frame for as long as the camera is in the active recipe. */
export class NewestFrames {
  /** Gives the id of the camera that has a new frame. */
  readonly arrived = new Emitter<string>();
  readonly #cameras = new Map<string, { newest: NumberedFrame; times: number[] }>();
  /** Outlasts a camera's absence, as a view may. */
  readonly #sequences = new Map<string, number>();
  /** Each device's last frame with an overlay, and until when it is shown. */
  readonly #marked = new Map<string, { newest: NumberedFrame; until: number }>();
  /** The devices whose marked frame stays while they do not run. */
  readonly #pinned = new Set<string>();
  readonly #unsubscribe: Unsubscribe;

  constructor(actors: Actors) {
    this.#unsubscribe = unsubscribeAll(
      actors.subscribe(CameraFrames, (frame, deviceId) => this.#take(frame, deviceId)),
      actors.subscribe(MarkedFrames, ({ deviceId, frame, overlay }) =>
        this.#mark(deviceId, frame, overlay),
      ),
      actors.onStatus(() => this.#keepOnly(actors.statuses().map(({ id }) => id))),
    );
  }

  of(deviceId: string): NumberedFrame | undefined {
    return (this.#cameras.get(deviceId) ?? this.#marked.get(deviceId))?.newest;
  }

  /** The last inspected frame, if that is recent or no other has come since. */
  markedOf(deviceId: string): NumberedFrame | undefined {
    const { newest, until = 0 } = this.#marked.get(deviceId) ?? {};
    return performance.now() < until || newest?.frame === this.of(deviceId)?.frame
      ? newest
      : undefined;
  }

  /** For when a later part has had no image, so that the overlay is not taken for that part's. */
  unmark(deviceId: string): void {
    const marked = this.#marked.get(deviceId);
    if (!marked) return;
    this.#marked.delete(deviceId);
    marked.newest.frame.release();
    this.arrived.emit(deviceId);
  }

  /** The views of this device show the frame until it is unpinned, whichever recipe is active. */
  pin(deviceId: string, frame: Frame, overlay: Overlay): void {
    this.#pinned.add(deviceId);
    this.#mark(deviceId, frame, overlay);
  }

  unpin(deviceId: string): void {
    this.#pinned.delete(deviceId);
    this.unmark(deviceId);
  }

  #mark(deviceId: string, frame: Frame, overlay: Overlay): void {
    const { sequence = 0, cameraFps = null } = this.#cameras.get(deviceId)?.newest ?? {};
    const earlier = this.#marked.get(deviceId);
    const newest = {
      frame: frame.retain(),
      sequence,
      arrivedAt: performance.now(),
      cameraFps,
      overlay,
    };
    this.#marked.set(deviceId, { newest, until: performance.now() + MARKED_MS });
    earlier?.newest.frame.release();
    this.arrived.emit(deviceId);
  }

  close(): void {
    this.#unsubscribe();
    this.#pinned.clear();
    this.#keepOnly([]);
  }

  #take(frame: Frame, deviceId: string): void {
    const earlier = this.#cameras.get(deviceId);
    const times = earlier?.times ?? [];
    const arrivedAt = performance.now();
    times.push(arrivedAt);
    const span = (): number => arrivedAt - (times[0] ?? 0);
    while (times.length > 2 && span() > RATE_WINDOW_MS) times.shift();
    const cameraFps = span() > 0 ? ((times.length - 1) * 1000) / span() : null;
    const sequence = (this.#sequences.get(deviceId) ?? 0) + 1;

    this.#sequences.set(deviceId, sequence);
    this.#cameras.set(deviceId, {
      newest: { frame: frame.retain(), sequence, arrivedAt, cameraFps },
      times,
    });
    earlier?.newest.frame.release();
    this.arrived.emit(deviceId);
  }

  #keepOnly(deviceIds: string[]): void {
    for (const held of [this.#cameras, this.#marked]) {
      for (const [deviceId, { newest }] of held) {
        if (deviceIds.includes(deviceId) || this.#pinned.has(deviceId)) continue;
        held.delete(deviceId);
        newest.frame.release();
      }
    }
  }
}

export const Newest = token<NewestFrames>('NewestFrames');
