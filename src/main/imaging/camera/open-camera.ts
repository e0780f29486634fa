import type { CameraState } from '../../../shared/contract/cameras.ts';
import { StationError } from '../../../shared/errors.ts';
import { DeviceOffline } from '../../core/actors/device.ts';
import { Serial } from '../../core/timing.ts';
import type { Frame } from '../frame.ts';
import type { CameraConnection, CameraHost, FeatureValues } from './backend.ts';
import { Tuner } from './tuner.ts';

export type Connect = (host: Omit<CameraHost, 'services'>) => Promise<CameraConnection>;

/** The device that has a camera now. */
export interface Borrower {
  name: string;
  onFrame(frame: Frame): void;
  onChange(state: CameraState, warnings: string[]): void;
  onLost(error: unknown): void;
}

/** One connection from its opening to its close, through all the devices that borrow it. */
export class OpenCamera {
  readonly #closing = new AbortController();
  readonly #steps = new Serial();
  readonly #connection: Promise<CameraConnection>;
  readonly #onLost: () => void;
  #tuner: Tuner | undefined;
  #borrower: Borrower | undefined;
  /** Whether the camera has had the present borrower's settings. */
  #tuned = false;
  /** A frame whose exposure began before this may show other settings. Infinite during writes. */
  #settledAt = Infinity;
  #shortfalls: string[] = [];
  #warnings: string[] = [];
  #closed: Promise<void> | undefined;

  constructor(connect: Connect, onLost: () => void) {
    this.#onLost = onLost;
    this.#connection = connect({
      signal: this.#closing.signal,
      deliver: (frame) => {
        if (frame.exposedAt >= this.#settledAt) this.#borrower?.onFrame(frame);
        frame.release();
      },
      changed: () => void this.#step((tuner) => tuner.read()).catch((error) => this.#lose(error)),
      warn: (warnings) => {
        this.#warnings = warnings;
        this.#report();
      },
      lost: (error) => this.#lose(error),
    });
    this.#connection.catch((error: unknown) => this.#lose(error));
  }

  get borrower(): Borrower | undefined {
    return this.#borrower;
  }

  /** Whether the borrower's settings are in force, so that a change of them will be quick. */
  get isTuned(): boolean {
    return this.#tuned;
  }

  lendTo(borrower: Borrower | undefined): void {
    this.#borrower = borrower;
    this.#tuned = false;
    this.#settledAt = Infinity;
  }

  /** Never rejects: a failure reaches the borrower as the loss of the camera. */
  tune(wanted: FeatureValues): Promise<void> {
    const borrower = this.#borrower;
    return this.#step(async (tuner) => {
      if (borrower !== this.#borrower) return;
      this.#shortfalls = await tuner.apply(wanted, () => {
        this.#settledAt = Infinity;
      });
      if (borrower !== this.#borrower) return;
      this.#settledAt = Math.min(this.#settledAt, performance.now());
      await tuner.stream();
      this.#tuned = borrower === this.#borrower;
    }).catch((error: unknown) => this.#lose(error));
  }

  async command(name: string): Promise<void> {
    try {
      await this.#step((tuner) => tuner.command(name));
    } catch (error) {
      const { code } = StationError.from(error);
      if (code === 'device_offline' || code === 'internal') this.#lose(error);
      throw StationError.from(error);
    }
  }

  close(): Promise<void> {
    this.lendTo(undefined);
    this.#closing.abort();
    this.#closed ??= this.#connection.then(
      (connection) => connection.close?.(),
      () => undefined,
    );
    return this.#closed;
  }

  #step(work: (tuner: Tuner) => Promise<void>): Promise<void> {
    return this.#steps.run(async () => {
      const connection = await this.#connection;
      if (this.#closing.signal.aborted) throw new DeviceOffline('The camera has been closed.');
      this.#tuner ??= new Tuner(connection, await connection.read());
      await work(this.#tuner);
      this.#report();
    });
  }

  #report(): void {
    if (!this.#tuner || !this.#tuned) return;
    const { features, ...state } = this.#tuner.reading;
    this.#borrower?.onChange(
      { ...state, features: features.map(({ stopsStream: _, ...feature }) => feature) },
      [...this.#shortfalls, ...this.#warnings],
    );
  }

  #lose(error: unknown): void {
    if (this.#closing.signal.aborted) return;
    const borrower = this.#borrower;
    this.#onLost();
    // Whatever the cause, a camera that has failed must not make a recipe switch fail.
    const { code, message } = StationError.from(error);
    borrower?.onLost(code === 'device_offline' ? error : new DeviceOffline(message, error));
  }
}
