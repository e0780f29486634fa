import {
  type Actors,
  CameraFrames,
  type Frame,
  type Phrase,
  phrase,
  phraseOfError,
  StationError,
  type Unsubscribe,
} from '../../sdk.ts';
import {
  type Codecs,
  type CollectionFolders,
  type Recording,
  Serial,
  type StoredImage,
} from '../../unstable.ts';

export interface Plan {
  collection: string;
  deviceId: string;
  limitMb: number;
  permanent: boolean;
}

export interface RecorderParts {
  actors: Actors;
  codecs: Codecs;
  collections: CollectionFolders;
}

/** Further frames are skipped and counted, so that a slow disk never holds up the camera. */
const MOST_WAITING = 8;
const MOST_WAITING_BYTES = 256e6;
/** What a recording wrote. It deletes nothing else. */
const RECORDED = /^\d{4}-\d\d-\d\d\/\d\d-\d\d\/[\d_-]+_\w+\.png$/;

/** Pilatus's layout, in UTC: `2026-03-01/08-15/2026-03-01_08-15-30-123_main.png`. */
function pathAt(time: number): string {
  const stamp = new Date(time)
    .toISOString()
    .slice(0, -1)
    .replace('T', '_')
    .replaceAll(/[:.]/g, '-');
  return `${stamp.slice(0, 10)}/${stamp.slice(11, 16)}/${stamp}_main.png`;
}

/** Saves one camera's frames into one collection. */
export class Recorder {
  readonly plan: Plan;
  readonly #parts: RecorderParts;
  readonly #onChange: () => void;
  readonly #saves = new Serial();
  readonly #unsubscribe: Unsubscribe;
  readonly #counts = { saved: 0, skipped: 0, bytes: 0 };
  /** Oldest first. Only a permanent recording keeps it. */
  #kept: StoredImage[] = [];
  #waiting = 0;
  #lastTime = 0;
  #fault: Phrase | null = null;
  #ended = false;
  #full = false;

  constructor(plan: Plan, parts: RecorderParts, onChange: () => void) {
    this.plan = plan;
    this.#parts = parts;
    this.#onChange = onChange;
    this.#inTurn(async () => {
      if (!plan.permanent) return;
      const images = await parts.collections.images(plan.collection);
      this.#kept = images.filter(({ path }) => RECORDED.test(path));
      this.#counts.bytes = this.#kept.reduce((sum, { bytes }) => sum + bytes, 0);
    });
    this.#unsubscribe = parts.actors.subscribe(CameraFrames, (frame) => this.#take(frame), plan);
  }

  get isOver(): boolean {
    return this.#ended;
  }

  get status(): Recording {
    const { deviceId, permanent, limitMb } = this.plan;
    const present = this.#parts.actors.statuses().some(({ id }) => id === deviceId);
    const underWay = present ? 'recording' : 'waiting';
    const sound = this.#ended && this.#waiting === 0 ? 'done' : underWay;
    const state = this.#fault ? 'failed' : sound;
    return {
      deviceId,
      permanent,
      limitMb,
      state,
      reason: this.#fault?.text ?? null,
      reasonPhrase: this.#fault ?? undefined,
      ...this.#counts,
    };
  }

  /** Resolves once the frames taken so far are saved. */
  stop(): Promise<void> {
    this.#ended = true;
    this.#unsubscribe();
    return this.#saves.run(this.#onChange);
  }

  #take(frame: Frame): void {
    const full = this.#waiting * frame.image.data.length >= MOST_WAITING_BYTES;
    if (full || this.#waiting >= MOST_WAITING) {
      this.#counts.skipped++;
      return;
    }
    this.#waiting++;
    frame.retain();
    this.#inTurn(() =>
      this.#save(frame).finally(() => {
        this.#waiting--;
        frame.release();
      }),
    );
  }

  #inTurn(work: () => Promise<void>): void {
    void this.#saves.run(async () => {
      try {
        await work();
      } catch (error) {
        this.#fault = phraseOfError(error);
        // A permanent recording tries again with each frame.
        if (!this.plan.permanent) this.#fill();
      }
      this.#onChange();
    });
  }

  #fill(): void {
    this.#full = true;
    void this.stop();
  }

  async #save(frame: Frame): Promise<void> {
    if (this.#full) return;
    const { codecs, collections } = this.#parts;
    const { collection, permanent, limitMb } = this.plan;
    const png = await codecs.encodePng(frame.image);
    const fits = (): boolean => this.#counts.bytes + png.length <= limitMb * 1e6;
    if (png.length > limitMb * 1e6) {
      throw new StationError(
        'too_large',
        phrase('recording.image-too-large', 'One image takes {size} MB, more than the limit.', {
          size: png.length / 1e6,
          decimals: 2,
        }),
      );
    }
    if (!permanent && !fits()) return this.#fill();
    for (let oldest = this.#kept[0]; oldest && !fits(); oldest = this.#kept[0]) {
      await collections.remove(collection, oldest);
      this.#kept.shift();
      this.#counts.bytes -= oldest.bytes;
    }

    // Two frames in one millisecond must not share a name.
    this.#lastTime = Math.max(frame.capturedAt, this.#lastTime + 1);
    const path = pathAt(this.#lastTime);
    await collections.add(collection, path, png);
    if (permanent) this.#kept.push({ path, bytes: png.length });
    this.#counts.saved++;
    this.#counts.bytes += png.length;
    this.#fault = null;
  }
}
