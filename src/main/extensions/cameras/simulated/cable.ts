import type { CameraHost, Frame } from '../../../sdk.ts';
import { seededRandom } from './noise.ts';
import type { Registers } from './registers.ts';

/** Beyond this many, a frame finds no room and is counted as missed. */
const MOST_ON_THEIR_WAY = 64;
/** Keeps the faults apart from the parts, which have the same seed. */
const FAULT_SEED = 0xca_b1e;

/** `ignored` leaves no trace, as with a trigger that a camera did not hear. */
type Loss = 'failed' | 'missed' | 'ignored';

export interface Fate {
  delayMs: number;
  loss: Loss | undefined;
}

/** What befalls a frame. The same seed and number give the same. */
export function fateOf(held: Registers, number: number): Fate {
  const random = seededRandom(held.Seed, FAULT_SEED, number);
  const delayMs = held.Latency + held.Jitter * random();
  const isLost = 100 * random() < held.LostPercent;
  const losses: Loss[] = ['failed', 'missed', 'ignored'];
  return { delayMs, loss: isLost ? losses[Math.floor(losses.length * random())] : undefined };
}

/** The way from the simulated camera to the station. Frames are late or lost, but never overtake. */
export class Cable {
  readonly #host: CameraHost;
  readonly #onTheirWay: { dueAt: number; content: Frame | Exclude<Loss, 'ignored'> }[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(host: CameraHost) {
    this.#host = host;
  }

  send(frame: Frame, { delayMs, loss }: Fate): void {
    if (loss === 'ignored') return;
    const frames = this.#onTheirWay.filter(({ content }) => typeof content !== 'string');
    const content = loss ?? (frames.length < MOST_ON_THEIR_WAY ? frame.retain() : 'missed');
    this.#onTheirWay.push({ dueAt: performance.now() + delayMs, content });
    this.#deliverDue();
  }

  /** Drops all that is on its way. */
  clear(): void {
    clearTimeout(this.#timer);
    for (const { content } of this.#onTheirWay.splice(0)) {
      if (typeof content !== 'string') content.release();
    }
  }

  #deliverDue(): void {
    clearTimeout(this.#timer);
    for (let next = this.#onTheirWay[0]; next; next = this.#onTheirWay[0]) {
      const waitMs = next.dueAt - performance.now();
      if (waitMs > 0) {
        this.#timer = setTimeout(() => this.#deliverDue(), waitMs);
        return;
      }
      this.#onTheirWay.shift();
      if (typeof next.content === 'string') this.#host.count({ [next.content]: 1 });
      else this.#host.deliver(next.content);
    }
  }
}
