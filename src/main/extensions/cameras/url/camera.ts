import {
  type CameraConnection,
  type CameraHost,
  type CameraReading,
  Codecs,
  DeviceOffline,
  type FramePool,
  Frames,
  type Phrase,
  phrase,
  phraseOfError,
  Serial,
} from '../../../sdk.ts';
import { receiveImages } from './images.ts';
import { Repeats, type SeenImages } from './repeats.ts';
import { publicNameOf } from './request.ts';
import { Schedule } from './schedule.ts';
import { SignIn } from './sign-in.ts';

export interface Source {
  url: string;
  intervalMs: number;
  timeoutMs: number;
  /** How old an image of a stream may be when it arrives. */
  latencyMs: number;
  detectsFreeze: boolean;
}

interface Encoded {
  bytes: Uint8Array;
  exposedAt: number;
}

const MAX_DAMAGED_IN_A_ROW = 5;
/** How long the warning about a damaged image stays. */
const WARNING_MS = 60_000;

const FROZEN = phrase(
  'url-camera.frozen',
  'Its stream repeats the same image. Restart the camera.',
);
const CACHED = phrase(
  'url-camera.cached',
  'A cache on the way answers with old images. Give the address of the camera itself.',
);

export async function connectUrl(
  source: Source,
  host: CameraHost,
  seen: SeenImages,
): Promise<CameraConnection> {
  const services = await host.services.resolve({ codecs: Codecs, frames: Frames });
  const repeats = source.detectsFreeze ? new Repeats(source.url, seen) : undefined;
  return new UrlCamera(source, host, services, repeats);
}

class UrlCamera implements CameraConnection {
  /** A calibration is marked with it, so it leaves out the login and the query, which may be secret. */
  readonly hardwareId: string;
  readonly #source: Source;
  readonly #host: CameraHost;
  readonly #codecs: Codecs;
  readonly #frames: FramePool;
  readonly #repeats: Repeats | undefined;
  readonly #schedule: Schedule;
  readonly #signIn: SignIn;
  readonly #decoding = new Serial();
  #kind: 'snapshot' | 'stream' = 'snapshot';
  /** A stream's image that comes while another is being decoded takes the place of any that waits. */
  #waiting: Encoded | undefined;
  #damaged = { inARow: 0, inAll: 0, lastAt: -Infinity };
  #damageWarning: Phrase | undefined;
  #isCached = false;

  constructor(
    source: Source,
    host: CameraHost,
    { codecs, frames }: { codecs: Codecs; frames: FramePool },
    repeats: Repeats | undefined,
  ) {
    const address = new URL(source.url);
    this.hardwareId = address.host + address.pathname;
    this.#source = source;
    this.#host = host;
    this.#codecs = codecs;
    this.#frames = frames;
    this.#repeats = repeats;
    this.#signIn = new SignIn(source.url);
    this.#schedule = new Schedule(
      (signal, answered) => this.#ask(signal, answered),
      source.intervalMs,
      (error) => this.#lose(phraseOfError(error)),
    );
  }

  read(): CameraReading {
    const frameIntervalMs = this.#kind === 'snapshot' ? this.#source.intervalMs : null;
    return { features: [], commands: [], waiting: null, frameIntervalMs };
  }

  startStream(): void {
    this.#schedule.start();
  }

  requestFrame(): void {
    this.#schedule.forPart();
  }

  close(): void {
    this.#schedule.stop();
    this.#repeats?.close();
  }

  /** Ends once its images have been decoded, so that a slow decoder slows the polling. */
  async #ask(signal: AbortSignal, answered: (by: 'snapshot' | 'stream') => void): Promise<void> {
    const answeredBy = (kind: 'snapshot' | 'stream'): void => {
      answered(kind);
      if (kind === this.#kind) return;
      this.#kind = kind;
      this.#host.changed();
    };
    await receiveImages(
      { ...this.#source, signIn: this.#signIn },
      {
        onSnapshot: (bytes, requestedAt, cachedSeconds) => {
          answeredBy('snapshot');
          this.#takeSnapshot(bytes, requestedAt, cachedSeconds);
        },
        onStream: () => answeredBy('stream'),
        onImages: (images, notBefore) => this.#takeNewest(images, notBefore),
        onBroken: () => this.#skip(phrase('url-camera.broke-off', 'It broke off.')),
      },
      signal,
    );
    await this.#decoding.run(() => undefined);
  }

  #takeSnapshot(bytes: Uint8Array, requestedAt: number, cachedSeconds: number | null): void {
    // A cache counts whole seconds.
    const cachedMs = cachedSeconds === null ? 0 : 1000 * (cachedSeconds + 1);
    this.#isCached = Boolean(cachedSeconds);
    void this.#decoding.run(() => this.#decode({ bytes, exposedAt: requestedAt - cachedMs }));
  }

  #takeNewest(images: Uint8Array[], notBefore: number): void {
    const { latencyMs, timeoutMs } = this.#source;
    const bytes = images.filter((image) => this.#repeats?.isNew(image) ?? true).at(-1);
    if (!bytes) {
      if ((this.#repeats?.frozenMs ?? 0) > timeoutMs) this.#lose(FROZEN);
      return;
    }
    const isDue = this.#waiting !== undefined;
    this.#waiting = { bytes, exposedAt: notBefore - latencyMs };
    if (isDue) return;
    void this.#decoding.run(() => {
      const newest = this.#waiting;
      this.#waiting = undefined;
      return newest && this.#decode(newest);
    });
  }

  async #decode({ bytes, exposedAt }: Encoded): Promise<void> {
    try {
      const image = await this.#codecs.decode(bytes, this.#host.signal);
      this.#host.deliver(this.#frames.copy(image, { exposedAt }));
      this.#damaged.inARow = 0;
      if (performance.now() - this.#damaged.lastAt > WARNING_MS) this.#damageWarning = undefined;
      this.#warn();
    } catch (error) {
      this.#skip(phraseOfError(error), exposedAt);
    }
  }

  #skip(why: Phrase, exposedAt?: number): void {
    if (this.#host.signal.aborted) return;
    const { inARow, inAll } = this.#damaged;
    this.#damaged = { inARow: inARow + 1, inAll: inAll + 1, lastAt: performance.now() };
    this.#host.count({ failed: 1, exposedAt });
    if (this.#damaged.inARow >= MAX_DAMAGED_IN_A_ROW) {
      this.#lose(phrase('url-camera.unreadable', 'Its images cannot be read. {why}', { why }));
      return;
    }
    this.#damageWarning = phrase(
      'url-camera.skipped',
      'Images skipped as unreadable: {count}. The last: {why}',
      { count: this.#damaged.inAll, why },
    );
    this.#warn();
  }

  #warn(): void {
    const warnings = [this.#damageWarning, this.#isCached ? CACHED : undefined];
    this.#host.warn(warnings.filter((warning) => warning !== undefined));
  }

  #lose(why: Phrase): void {
    const url = publicNameOf(this.#source.url);
    this.#host.lost(
      new DeviceOffline(phrase('url-camera.no-image', 'No image from {url}. {why}', { url, why })),
    );
  }
}
