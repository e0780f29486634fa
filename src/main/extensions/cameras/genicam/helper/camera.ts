import type { FeatureNode, FeatureValue } from '../../../../sdk.ts';
import { type Phrase, phrase } from '../../../../sdk-worker.ts';
import { type Aravis, attempt, isSilence, type Pointer, SILENT, TAKEN } from './aravis.ts';
import { type Delays, delaysOf } from './delays.ts';
import { Description } from './description.ts';
import { type FeatureReading, Features } from './features.ts';
import { findLatch, type Latch } from './latch.ts';
import { offline, openDevice, type Target } from './open.ts';
import { type Link, networkPort, USUAL_LINKS, usbPort } from './ports.ts';
import { findByteOrder } from './quirks.ts';
import { type FrameEvent, Stream } from './stream.ts';
import type { UsbCamera } from './usb.ts';

/** Their times are by `sharedNow`. */
export type CameraEvent =
  FrameEvent | { kind: 'latch'; latch: Latch } | { kind: 'lost'; reason: Phrase };

export interface Reading extends FeatureReading {
  delays: Delays;
}

export interface CameraFacts {
  hardwareId: string;
  tree: readonly FeatureNode[];
  link: Link;
}

const PROBE_MS = 500;
/** GigE Vision's register of who has control. Its low two bits are clear when nobody has. */
const CONTROL_PRIVILEGE = 0xa00;
const NEVER_ADJUST = 0;
/** GigE Vision's register of the camera's IP address. */
const CURRENT_ADDRESS = 0x24;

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

  constructor(
    arv: Aravis,
    target: Target,
    usb: UsbCamera[],
    send: (event: CameraEvent) => Promise<void>,
  ) {
    this.#arv = arv;
    this.#send = send;
    this.#device = openDevice(arv, target, usb);
    try {
      const description = new Description(arv, this.#device);
      this.features = new Features(arv, description);
      this.#formats = description.tree.find('PixelFormat')?.entries ?? {};
      const isGigE = arv.is.gigE(this.#device);
      this.#ticksPerSecond = isGigE
        ? Number(attempt(() => arv.device.ticksPerSecond(this.#device)) ?? 0)
        : 1e9;
      const hardwareId = this.#identify(target);
      this.facts = { hardwareId, tree: description.tree.nodes, link: this.#prepareLink(usb) };
    } catch (error) {
      // Aravis would go on asking a camera that has gone, for many seconds.
      if (!isSilence(error)) arv.unref(this.#device);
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
    const isHighByteFirst = findByteOrder((name) => features.valueOf(name));
    const plan = { device: this.#device, payloadBytes, formats: this.#formats, isHighByteFirst };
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

  #prepareLink(usb: UsbCamera[]): Link {
    const { features } = this;
    const { device, is } = this.#arv;
    // A program that was killed leaves the camera streaming, with its features locked.
    this.#endAcquisition();
    const told =
      Number(features.valueOf('DeviceLinkSpeed')) ||
      Number(features.valueOf('GevLinkSpeed')) * 125_000;
    if (!is.gigE(this.#device)) {
      const ids = [features.valueOf('DeviceSerialNumber'), features.valueOf('DeviceID')];
      const plugged = usb.find(({ serial }) => serial && ids.includes(serial));
      const bytesPerSecond = Math.min(told || Infinity, USUAL_LINKS.usb3);
      return { bytesPerSecond, port: plugged && usbPort(plugged) };
    }
    attempt(() => device.findPacketSize(this.#device));
    device.adjustPacketSize(this.#device, NEVER_ADJUST);
    const packetSize = attempt(() => device.packetSize(this.#device));
    const bytesPerSecond = told || USUAL_LINKS.gigE;
    return { bytesPerSecond, packetSize, port: networkPort(this.#address(), bytesPerSecond) };
  }

  #address(): string {
    const value: [number] = [0];
    attempt(() => this.#arv.device.readRegister(this.#device, CURRENT_ADDRESS, value));
    return [24, 16, 8, 0].map((shift) => (value[0] >>> shift) & 0xff).join('.');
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
