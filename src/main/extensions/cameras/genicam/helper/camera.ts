import type { FeatureNode, FeatureValue } from '../../../../sdk.ts';
import { type Phrase, phrase } from '../../../../sdk-worker.ts';
import { type Aravis, attempt, type Pointer } from './aravis.ts';
import { type Delays, delaysOf } from './delays.ts';
import { Description } from './description.ts';
import { type FeatureReading, Features } from './features.ts';
import { findLatch, type Latch } from './latch.ts';
import { offline, openDevice, type Target } from './open.ts';
import { type FrameEvent, Stream } from './stream.ts';

/** Their times are by `sharedNow`. */
export type CameraEvent =
  FrameEvent | { kind: 'latch'; latch: Latch } | { kind: 'lost'; reason: Phrase };

export interface Reading extends FeatureReading {
  delays: Delays;
}

export interface CameraFacts {
  hardwareId: string;
  tree: readonly FeatureNode[];
  link: { bytesPerSecond: number; packetSize?: number };
}

const PROBE_MS = 500;
/** GigE Vision's register of who has control. Its low two bits are clear when nobody has. */
const CONTROL_PRIVILEGE = 0xa00;
const NEVER_ADJUST = 0;
/** In bytes a second, for cameras that do not tell. */
const USUAL_LINKS = { gigE: 125e6, usb3: 380e6 };

const TAKEN = phrase('genicam.taken', 'The camera was restarted, or another program has taken it.');
const SILENT = phrase(
  'genicam.silent',
  'The camera does not answer. Check its power and its cable.',
);

/** The one camera of this process. */
export class Camera {
  readonly facts: CameraFacts;
  readonly features: Features;
  readonly #arv: Aravis;
  readonly #device: Pointer;
  readonly #formats: Record<string, number>;
  readonly #send: (event: CameraEvent) => Promise<void>;
  readonly #probe: NodeJS.Timeout;
  readonly #ticksPerSecond: number;
  #stream: Stream | undefined;
  #latch: (() => Latch | undefined) | undefined;
  #lastStampMs = 0;

  constructor(arv: Aravis, target: Target, send: (event: CameraEvent) => Promise<void>) {
    this.#arv = arv;
    this.#send = send;
    this.#device = openDevice(arv, target);
    try {
      const description = new Description(arv, this.#device);
      this.features = new Features(arv, description);
      this.#formats = description.tree.find('PixelFormat')?.entries ?? {};
      const isGigE = arv.is.gigE(this.#device);
      this.#ticksPerSecond = isGigE
        ? Number(attempt(() => arv.device.ticksPerSecond(this.#device)) ?? 0)
        : 1e9;
      const hardwareId = this.#identify(target);
      this.facts = { hardwareId, tree: description.tree.nodes, link: this.#prepareLink() };
    } catch (error) {
      arv.unref(this.#device);
      throw error;
    }
    this.#probe = setInterval(() => {
      if (this.#checkAlive()) this.#readClock();
    }, PROBE_MS);
  }

  async findClock(): Promise<void> {
    this.#latch = await findLatch(this.#arv, this.#device, this.features, this.#ticksPerSecond);
  }

  read(names: string[]): Reading {
    const reading = this.features.read(names, this.#stream !== undefined);
    return { ...reading, delays: delaysOf(this.features, this.facts.link, this.#ticksPerSecond) };
  }

  write(name: string, value: FeatureValue): { outgrewStream: boolean } {
    this.features.write(name, value);
    const fits =
      !this.#stream || this.features.valueOf('PayloadSize') === this.#stream.payloadBytes;
    return { outgrewStream: !fits };
  }

  async start(): Promise<void> {
    const { features } = this;
    attempt(() => features.write('AcquisitionMode', 'Continuous'));
    const payloadBytes = Number(features.valueOf('PayloadSize'));
    if (!(payloadBytes > 0)) {
      throw offline(
        phrase('genicam.no-payload-size', 'The camera does not tell the size of its frames.'),
      );
    }
    const plan = { device: this.#device, payloadBytes, formats: this.#formats };
    this.#stream = new Stream(this.#arv, plan, (event) => this.#pass(event));
    this.#readClock();
    await this.#stream.prepare();
    attempt(() => features.write('TLParamsLocked', 1));
    features.execute('AcquisitionStart', false);
    // The station believes a clock after two readings, and some cameras set theirs back at a start.
    this.#readClock();
  }

  async stop(): Promise<void> {
    const stream = this.#stream;
    this.#stream = undefined;
    // First, or the frame that the stop cuts short would count as damaged.
    const stopped = stream?.stop();
    try {
      this.#endAcquisition();
    } finally {
      await stopped;
    }
  }

  /** Gives up control, so that the next program need not wait for the heartbeat to lapse. */
  async close(): Promise<void> {
    clearInterval(this.#probe);
    await this.stop();
    this.#arv.unref(this.#device);
  }

  #pass(event: FrameEvent): Promise<void> {
    const stampMs = event.arrival?.stampMs ?? this.#lastStampMs;
    // The station must hear that the clock was set back before it dates this frame.
    if (stampMs < this.#lastStampMs) this.#readClock();
    this.#lastStampMs = stampMs;
    return this.#send(event);
  }

  #readClock(): void {
    try {
      const latch = this.#latch?.();
      if (latch) void this.#send({ kind: 'latch', latch });
    } catch {
      // The next probe reports a camera that has gone.
    }
  }

  #endAcquisition(): void {
    attempt(() => this.features.execute('AcquisitionStop', false));
    attempt(() => this.features.write('TLParamsLocked', 0));
  }

  #identify({ serial: wanted, address }: Target): string {
    const [vendor, model, ...ids] = ['VendorName', 'ModelName', 'SerialNumber', 'ID'].map((name) =>
      String(this.features.valueOf(`Device${name}`) ?? ''),
    );
    if (wanted && address && !ids.includes(wanted)) {
      const serial = ids.find(Boolean) ?? 'none';
      throw offline(
        phrase(
          'genicam.wrong-serial',
          'The camera at {address} has the serial number {serial}, not {wanted}.',
          { address, serial, wanted },
        ),
      );
    }
    return [vendor, model, ids.find(Boolean) ?? wanted ?? address].join(' ');
  }

  #prepareLink(): CameraFacts['link'] {
    const { features } = this;
    const { device, is } = this.#arv;
    // A program that was killed leaves the camera streaming, with its features locked.
    this.#endAcquisition();
    const told =
      Number(features.valueOf('DeviceLinkSpeed')) ||
      Number(features.valueOf('GevLinkSpeed')) * 125_000;
    if (!is.gigE(this.#device))
      return { bytesPerSecond: Math.min(told || Infinity, USUAL_LINKS.usb3) };
    attempt(() => device.findPacketSize(this.#device));
    device.adjustPacketSize(this.#device, NEVER_ADJUST);
    const packetSize = attempt(() => device.packetSize(this.#device));
    return { bytesPerSecond: told || USUAL_LINKS.gigE, packetSize };
  }

  /** Aravis's own heartbeat takes over five seconds to give up. */
  #checkAlive(): boolean {
    if (this.#stream && performance.now() - this.#stream.heardAt < PROBE_MS) return true;
    const isGigE = this.#arv.is.gigE(this.#device);
    const value: [number] = [0];
    let reason = TAKEN;
    try {
      this.#arv.device.readRegister(this.#device, isGigE ? CONTROL_PRIVILEGE : 0, value);
      if (!isGigE || (value[0] & 3) !== 0) return true;
    } catch {
      reason = SILENT;
    }
    clearInterval(this.#probe);
    void this.#send({ kind: 'lost', reason });
    return false;
  }
}
