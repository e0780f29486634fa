import { Emitter } from '../../shared/emitter.ts';
import { type Resolved, token } from '../core/services/token.ts';
import { Newest } from '../imaging/live/newest.ts';
import { overlayOf } from './overlay.ts';
import { type Held, type Judged, Sample } from './sample.ts';
import { draftNeeds, InspectionDraft } from './sample-draft.ts';

export const samplesNeeds = { ...draftNeeds, newest: Newest };

export const MOST_SAMPLES = 16;
const MOST_BYTES = 512 * 2 ** 20;

/**
 * The images that inspections are set up on, one for each. They belong to the station and not to a
 * device, so a recipe need not run to have them, and they outlast a switch.
 */
export class SetupSamples {
  /** Gives the id of the inspection whose image has been judged anew or let go. */
  readonly changed = new Emitter<string>();
  readonly #parts: Resolved<typeof samplesNeeds>;
  /** By inspection. The one that was used last is last. */
  readonly #samples = new Map<string, { sample: Sample; bytes: number }>();

  constructor(parts: Resolved<typeof samplesNeeds>) {
    this.#parts = parts;
  }

  /** Throws unless a recipe has this inspection. */
  draftOf(deviceId: string): InspectionDraft {
    const draft = new InspectionDraft(this.#parts, deviceId);
    draft.expectPresent();
    return draft;
  }

  /** Undefined while it holds no image. Throws unless a recipe has this inspection. */
  of(deviceId: string): Sample | undefined {
    this.draftOf(deviceId);
    const entry = this.#samples.get(deviceId);
    this.#samples.delete(deviceId);
    if (entry) this.#samples.set(deviceId, entry);
    return entry?.sample;
  }

  /** Takes over the caller's hold on the frame. With `ifNone`, an image that is held already stays. */
  async hold(deviceId: string, next: Held, ifNone: boolean): Promise<void> {
    const earlier = this.#samples.get(deviceId)?.sample;
    if (earlier && ifNone) return next.frame.release();
    const sample = earlier ?? this.#create(deviceId);
    this.#samples.delete(deviceId);
    this.#samples.set(deviceId, { sample, bytes: next.frame.image.data.buffer.byteLength });
    await Promise.all([sample.hold(next), this.#makeRoom()]);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#samples.keys()].map((deviceId) => this.#letGo(deviceId)));
  }

  #create(deviceId: string): Sample {
    const { runners, newest } = this.#parts;
    const show = (judged: Judged | null): void => {
      if (judged) newest.pin(deviceId, judged.frame, overlayOf([judged.outcome]));
      // The inspection may have been given a new image while this one waited for its turn to go.
      else if (!this.#samples.has(deviceId)) newest.unpin(deviceId);
      this.changed.emit(deviceId);
    };
    return new Sample(runners.bench, new InspectionDraft(this.#parts, deviceId), show);
  }

  /** Lets go of those that have not been used for longest. The newest stays, whatever its size. */
  async #makeRoom(): Promise<void> {
    const leaving: Promise<void>[] = [];
    for (const deviceId of [...this.#samples.keys()].slice(0, -1)) {
      const bytes = [...this.#samples.values()].reduce((sum, entry) => sum + entry.bytes, 0);
      if (this.#samples.size <= MOST_SAMPLES && bytes <= MOST_BYTES) break;
      leaving.push(this.#letGo(deviceId));
    }
    await Promise.all(leaving);
  }

  async #letGo(deviceId: string): Promise<void> {
    const entry = this.#samples.get(deviceId);
    this.#samples.delete(deviceId);
    await entry?.sample.letGo();
  }
}

export const Samples = token<SetupSamples>('SetupSamples');
