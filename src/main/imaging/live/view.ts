import { StationError } from '../../../shared/errors.ts';
import type { PacketHeader, ViewerMessage } from '../../../shared/frames.ts';
import { phrase } from '../../../shared/phrase.ts';
import type { Codecs } from '../codecs/codecs.ts';
import { pixelFormats } from '../image.ts';
import { fitView } from './cut.ts';
import type { NewestFrames, NumberedFrame } from './newest.ts';
import type { Previews } from './previews.ts';

export type ViewRequest = Extract<ViewerMessage, { op: 'view' }>;

/** The link's side of a view. */
export interface Viewer {
  newest: NewestFrames;
  previews: Previews;
  codecs: Codecs;
  encoding: 'raw' | 'jpeg';
  /** Throws unless the caller may see images now. */
  checkRights(): void;
  send(header: PacketHeader, payload?: Uint8Array): void;
}

/** More would only let frames grow old in the link's buffers. */
const MAX_CREDIT = 8;

/** One camera as one viewer sees it. It makes one preview at a time, always of the newest frame. */
export class View {
  readonly #viewer: Viewer;
  #request: ViewRequest;
  #credit = 1;
  #frozen = false;
  #closed = false;
  /** Retained, for a freeze or a snapshot. */
  #sent: NumberedFrame | undefined;
  /** The reject that is held, which is retained, and the last one that was let go of. */
  #reject: NumberedFrame | undefined;
  #dismissed: NumberedFrame | undefined;
  #sentFor: ViewRequest | undefined;
  /** The frames up to this sequence have been sent, counted as skipped, or excused. */
  #accountedFor: number | undefined;
  #skipped = 0;
  #sending = false;
  #saving = false;
  /** A fault that comes again with every frame is reported once. */
  #lastFault: string | undefined;

  constructor(request: ViewRequest, viewer: Viewer) {
    this.#request = request;
    this.#viewer = viewer;
  }

  get deviceId(): string {
    return this.#request.deviceId;
  }

  change(request: ViewRequest): void {
    if (request.deviceId !== this.deviceId) {
      this.#hold(undefined);
      this.#accountedFor = undefined;
    }
    if (request.results?.holdRejects !== this.#request.results?.holdRejects) this.#letGoOfReject();
    this.#request = request;
    this.update();
  }

  addCredit(): void {
    this.#credit = Math.min(this.#credit + 1, MAX_CREDIT);
    this.update();
  }

  freeze(frozen: boolean): void {
    if (frozen === this.#frozen) return;
    const newest = this.#viewer.newest.of(this.deviceId)?.sequence;
    if (newest !== undefined && this.#accountedFor !== undefined) {
      if (frozen) this.#skipped += newest - this.#accountedFor;
      this.#accountedFor = newest;
    }
    this.#frozen = frozen;
    this.update();
  }

  async snapshot(): Promise<void> {
    const { checkRights, codecs, send } = this.#viewer;
    checkRights();
    if (!this.#sent)
      throw new StationError(
        'not_found',
        phrase('view.no-image', 'This view has shown no image yet.'),
      );
    if (this.#saving)
      throw new StationError(
        'busy',
        phrase('view.snapshot-busy', 'The last snapshot is still being made.'),
      );
    const frame = this.#sent.frame.retain();
    this.#saving = true;
    try {
      const png = await codecs.encodePng(frame.image);
      checkRights();
      send({ kind: 'snapshot', view: this.#request.view, capturedAt: frame.capturedAt }, png);
    } finally {
      this.#saving = false;
      frame.release();
    }
  }

  close(): void {
    this.#closed = true;
    this.#letGoOfReject();
    this.#hold(undefined);
  }

  /** Sends a frame if one is due and there is credit for it. */
  update(): void {
    if (this.#closed) return;
    const { results } = this.#request;
    const marked = results && this.#viewer.newest.markedOf(this.deviceId);
    // Also without credit, so that a slow viewer misses no reject.
    if (
      results?.holdRejects !== undefined &&
      marked?.overlay?.pass === false &&
      marked !== this.#dismissed &&
      !this.#reject
    ) {
      marked.frame.retain();
      this.#reject = marked;
    }
    if (this.#sending || this.#credit === 0) return;
    const newest = this.#reject ?? marked ?? this.#viewer.newest.of(this.deviceId);
    const due = this.#frozen ? (this.#sent ?? newest) : (newest ?? this.#sent);
    if (!due || (due === this.#sent && this.#request === this.#sentFor)) return;

    this.#sending = true;
    due.frame.retain();
    void this.#send(due, this.#request).then((worked) => {
      due.frame.release();
      this.#sending = false;
      // After a fault the next frame or message tries again, so that a lasting one does not spin.
      if (worked) this.update();
    });
  }

  async #send(due: NumberedFrame, request: ViewRequest): Promise<boolean> {
    const { checkRights, previews, encoding: as, send } = this.#viewer;
    const { frame, sequence, cameraFps, overlay } = due;
    const { image, capturedAt, label } = frame;
    const { view, look, probe } = request;
    try {
      checkRights();
      const cut = fitView(image, request.region, request);
      const { payload, ...preview } = await previews(image, cut, { as, look, probe });
      const frozenOnAnother = this.#frozen && this.#sent && this.#sent !== due;
      if (this.#closed || frozenOnAnother || request.deviceId !== this.deviceId) return true;
      checkRights();

      // Frames that came while a result was shown were not due.
      const accountedFor = this.#sent?.overlay ? sequence : (this.#accountedFor ?? sequence);
      this.#skipped += Math.max(0, sequence - accountedFor - 1);
      this.#accountedFor = Math.max(accountedFor, sequence);
      this.#credit--;
      this.#hold(due);
      this.#sentFor = request;
      this.#lastFault = undefined;
      const ageMs = Math.round(performance.now() - frame.exposedAt);
      const waitedMs = Math.round(performance.now() - due.arrivedAt);
      const timing = { sequence, capturedAt, ageMs, waitedMs, cameraFps, skipped: this.#skipped };
      const source = { imageWidth: image.width, imageHeight: image.height, label };
      const format = { pixelFormat: frame.cameraFormat, bits: pixelFormats[image.format].bits };
      const marks = overlay && { overlay, held: due === this.#reject };
      send(
        { kind: 'frame', view, ...timing, ...marks, ...source, ...format, ...cut, ...preview },
        payload,
      );
      return true;
    } catch (thrown) {
      const error = StationError.from(thrown).toBody();
      const isNews = !this.#closed && error.message !== this.#lastFault;
      if (isNews) send({ kind: 'error', view, op: 'view', error });
      this.#lastFault = error.message;
      return false;
    }
  }

  #letGoOfReject(): void {
    this.#dismissed = this.#viewer.newest.markedOf(this.deviceId);
    this.#reject?.frame.release();
    this.#reject = undefined;
  }

  #hold(sent: NumberedFrame | undefined): void {
    sent?.frame.retain();
    this.#sent?.frame.release();
    this.#sent = sent;
  }
}
