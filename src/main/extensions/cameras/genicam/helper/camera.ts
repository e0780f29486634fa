import { networkInterfaces } from 'node:os';
import { StationError } from '../../../../sdk-worker.ts';
import type { FeatureNode, FeatureValue } from '../../../../unstable-worker.ts';
import { type Aravis, attempt, type Pointer } from './aravis.ts';
import { Description } from './description.ts';
import { discover } from './discovery.ts';
import { Features } from './features.ts';
import { Stream, type StreamEvent } from './stream.ts';
import { whyUnreachable } from './subnets.ts';

/** With none of these, it is the first camera found. */
export interface Target {
  serial?: string;
  address?: string;
  /** Any name that Aravis takes. */
  id?: string;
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

const offline = (text: string): StationError => new StationError('device_offline', text);

function locate(arv: Aravis, { serial, address, id }: Target): string {
  if (address || id) return (address || id) as string;
  const found = discover(arv);
  const camera = serial ? found.find((other) => other.serial === serial) : found[0];
  if (camera?.problem) throw offline(camera.problem);
  // By its id, Aravis would search all over again.
  if (camera) return camera.protocol === 'GigEVision' ? camera.address : camera.id;
  const others = found.map((other) => `${other.model} ${other.serial}`).join(', ');
  const none = `No camera ${serial ? `with the serial number ${serial} ` : ''}was found.`;
  throw offline(`${none} Check its power and its cable.${others && ` There is: ${others}.`}`);
}

function open(arv: Aravis, target: Target): Pointer {
  const name = locate(arv, target);
  let device: Pointer | null = null;
  let detail = '';
  try {
    device = arv.device.open(name);
  } catch (error) {
    detail = ` (${StationError.from(error).message})`;
  }
  if (!device) {
    const advice = whyUnreachable(name, networkInterfaces()) ?? 'Check its power and its cable.';
    throw offline(`The camera ${name} cannot be opened${detail}. ${advice}`);
  }
  if (arv.is.gigE(device) && !arv.device.isController(device)) {
    throw offline(`Another program or station controls the camera ${name}. Close it there.`);
  }
  return device;
}

/** The one camera of this process. */
export class Camera {
  readonly facts: CameraFacts;
  readonly features: Features;
  readonly #arv: Aravis;
  readonly #device: Pointer;
  readonly #formats: Record<string, number>;
  readonly #send: (event: StreamEvent) => Promise<void>;
  readonly #probe: NodeJS.Timeout;
  #stream: Stream | undefined;

  constructor(arv: Aravis, target: Target, send: (event: StreamEvent) => Promise<void>) {
    this.#arv = arv;
    this.#send = send;
    this.#device = open(arv, target);
    try {
      const description = new Description(arv, this.#device);
      this.features = new Features(arv, description);
      this.#formats = description.tree.find('PixelFormat')?.entries ?? {};
      const hardwareId = this.#identify(target);
      this.facts = { hardwareId, tree: description.tree.nodes, link: this.#prepareLink() };
    } catch (error) {
      arv.unref(this.#device);
      throw error;
    }
    this.#probe = setInterval(() => this.#checkAlive(), PROBE_MS);
  }

  get streaming(): boolean {
    return this.#stream !== undefined;
  }

  async write(name: string, value: FeatureValue): Promise<void> {
    this.features.write(name, value);
    if (!this.#stream || this.features.valueOf('PayloadSize') === this.#stream.payloadBytes) return;
    await this.stop();
    this.start();
  }

  start(): void {
    const { features } = this;
    attempt(() => features.write('AcquisitionMode', 'Continuous'));
    const payloadBytes = Number(features.valueOf('PayloadSize'));
    if (!(payloadBytes > 0)) throw offline('The camera does not tell the size of its frames.');
    const plan = { device: this.#device, payloadBytes, formats: this.#formats };
    this.#stream = new Stream(this.#arv, plan, this.#send);
    attempt(() => features.write('TLParamsLocked', 1));
    features.execute('AcquisitionStart', false);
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
      throw offline(`The camera at ${address} has the serial number ${serial}, not ${wanted}.`);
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
  #checkAlive(): void {
    if (this.#stream && performance.now() - this.#stream.heardAt < PROBE_MS) return;
    const isGigE = this.#arv.is.gigE(this.#device);
    const value: [number] = [0];
    let reason = 'The camera was restarted, or another program has taken it.';
    try {
      this.#arv.device.readRegister(this.#device, isGigE ? CONTROL_PRIVILEGE : 0, value);
      if (!isGigE || (value[0] & 3) !== 0) return;
    } catch {
      reason = 'The camera does not answer. Check its power and its cable.';
    }
    clearInterval(this.#probe);
    void this.#send({ kind: 'lost', reason });
  }
}
