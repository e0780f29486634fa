import type { Aravis, Pointer } from './aravis.ts';
import { sharedNow } from './shared-time.ts';

/** No leader is longer, and no image is as short. */
const LEADER_BYTES = 128;
/** How long Aravis waits for the next packet of a frame: its default, and the most that it takes. */
const RETENTION_US = { pixels: 100_000, leader: 2 ** 32 - 1 };

/**
 * Some GigE cameras send a frame's leader long before its pixels, even before its trigger. Aravis
 * 0.8.26 gives such a frame up after 100 ms and then discards the pixels. So it is told to wait for
 * as long as nothing but a leader has come.
 */
export class LeaderWatch {
  /** Until then, no pixels of the next frame had come. By `sharedNow`. */
  silentUntil = 0;
  readonly #arv: Aravis;
  readonly #stream: Pointer;
  #bytesBefore = 0;
  #retentionUs = RETENTION_US.pixels;

  constructor(arv: Aravis, stream: Pointer) {
    this.#arv = arv;
    this.#stream = stream;
    this.frameEnded();
  }

  frameEnded(): void {
    this.#bytesBefore = this.#bytes();
    this.#retain(RETENTION_US.leader);
  }

  /** Call this often while no frame ends. */
  look(): void {
    const now = sharedNow();
    if (this.#bytes() - this.#bytesBefore > LEADER_BYTES) this.#retain(RETENTION_US.pixels);
    else this.silentUntil = now;
  }

  #bytes(): number {
    return Number(this.#arv.stream.count(this.#stream, 'n_transferred_bytes'));
  }

  #retain(us: number): void {
    if (us === this.#retentionUs) return;
    this.#retentionUs = us;
    this.#arv.setProperty(this.#stream, 'frame-retention', 'uint', us, 'void *', null);
  }
}
