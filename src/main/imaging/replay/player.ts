import type { FeatureValue } from '../../../shared/contract/cameras.ts';
import { Serial } from '../../core/timing.ts';
import type { CameraConnection, CameraHost, CameraReading } from '../camera/backend.ts';
import { Codecs } from '../codecs/codecs.ts';
import { type FramePool, Frames } from '../frame.ts';
import { Playlist, type Slides } from './playlist.ts';

const STEPS = [
  { name: 'previous', title: 'Previous image' },
  { name: 'next', title: 'Next image' },
];

/** A camera that plays image files. Its features are `Interval`, in milliseconds, and `Loop`. */
export async function playImages(slides: Slides, host: CameraHost): Promise<CameraConnection> {
  const playlist = new Playlist(slides, await host.services.get(Codecs));
  return new Player(playlist, await host.services.get(Frames), host);
}

class Player implements CameraConnection {
  readonly #playlist: Playlist;
  readonly #frames: FramePool;
  readonly #host: CameraHost;
  readonly #moves = new Serial();
  #intervalMs = 1000;
  #loop = true;
  #waiting: 'paused' | 'ended' | null = null;
  #streaming = false;
  #shown: string | undefined;
  /** When the last move began, so that the time to decode is part of the interval. */
  #movedAt = -Infinity;
  #frameId = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(playlist: Playlist, frames: FramePool, host: CameraHost) {
    this.#playlist = playlist;
    this.#frames = frames;
    this.#host = host;
  }

  read(): CameraReading {
    const toggle = this.#waiting
      ? { name: 'resume', title: this.#waiting === 'ended' ? 'Play again' : 'Resume' }
      : { name: 'pause', title: 'Pause' };
    return {
      features: [
        { name: 'Interval', title: 'Interval', type: 'integer', value: this.#intervalMs },
        { name: 'Loop', title: 'Loop', type: 'boolean', value: this.#loop },
      ],
      commands: [toggle, ...STEPS],
      waiting: this.#waiting,
      frameIntervalMs: this.#waiting ? null : this.#intervalMs,
    };
  }

  write(name: string, value: FeatureValue): void {
    if (name === 'Interval') this.#intervalMs = Number(value);
    else this.#loop = value === true;
    if (this.#loop && this.#waiting === 'ended') this.#waiting = null;
    this.#schedule();
  }

  startStream(): void {
    this.#streaming = true;
    this.#schedule();
  }

  close(): void {
    this.#streaming = false;
    this.#schedule();
  }

  /** A step delivers its frame before it ends. */
  flush(): Promise<void> {
    return this.#moves.run(() => undefined);
  }

  /** A step pauses, since whoever steps wants to look. */
  async command(name: string): Promise<void> {
    if (name === 'resume' && this.#waiting === 'ended') this.#shown = undefined;
    this.#waiting = name === 'resume' ? null : 'paused';
    this.#schedule();
    // Even a pause waits its turn, so that no frame follows its answer.
    await this.#moves.run(async () => {
      if (name === 'next' || name === 'previous') await this.#move(name === 'next' ? 1 : -1);
    });
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    if (!this.#streaming || this.#waiting) return;
    const timer = setTimeout(
      () => this.#moves.run(() => this.#play(timer)).catch(this.#host.lost),
      Math.max(0, this.#movedAt + this.#intervalMs - performance.now()),
    );
    this.#timer = timer;
  }

  async #play(timer: NodeJS.Timeout): Promise<void> {
    if (timer !== this.#timer || this.#waiting) return;
    if (!(await this.#move(1))) {
      this.#waiting = 'ended';
      this.#host.changed();
    }
    this.#schedule();
  }

  async #move(direction: 1 | -1): Promise<boolean> {
    this.#movedAt = performance.now();
    const way = { direction, wrap: this.#loop };
    const slide = await this.#playlist.beside(this.#shown, way, this.#host.signal);
    this.#host.warn(this.#playlist.warnings);
    if (!slide) return false;
    this.#shown = slide.name;
    // The file was chosen before it was decoded, so it is no image of a part triggered meanwhile.
    const origin = { label: slide.name, exposedAt: this.#movedAt, frameId: ++this.#frameId };
    if (slide.image) this.#host.deliver(this.#frames.copy(slide.image, origin));
    else this.#host.count({ failed: 1, exposedAt: origin.exposedAt });
    return true;
  }
}
