import type {
  CameraState,
  CameraStatistics,
  FeatureNode,
} from '../../../shared/contract/cameras.ts';
import { Emitter } from '../../../shared/emitter.ts';
import { StationError } from '../../../shared/errors.ts';
import type { Settings } from '../../../shared/features.ts';
import { phraseOf } from '../../../shared/phrase.ts';
import { DeviceOffline } from '../../core/actors/device.ts';
import { Serial } from '../../core/timing.ts';
import type { Frame } from '../frame.ts';
import type { CameraConnection, CameraHost, Losses } from './backend.ts';
import type { Baselines } from './baselines.ts';
import { Tuner } from './tuner.ts';

export type Connect = (host: Omit<CameraHost, 'services'>) => Promise<CameraConnection>;

type Step<T> = (tuner: Tuner, connection: CameraConnection) => T | Promise<T>;

/** The device that has a camera now. */
export interface Borrower {
  name: string;
  onFrame(frame: Frame): void;
  onChange(state: CameraState, warnings: string[]): void;
  onLosses(losses: { failed: number; missed: number }): void;
  onLost(error: unknown): void;
}

/** One connection from its opening to its close, through all the devices that borrow it. */
export class OpenCamera {
  readonly statistics: CameraStatistics = { complete: 0, failed: 0, missed: 0, resentPackets: 0 };
  /** The frames that the borrower gets. */
  readonly frames = new Emitter<Frame>();
  /** As last asked for. */
  settings: Settings = [];
  readonly #baselines: Baselines;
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

  constructor(connect: Connect, onLost: () => void, baselines: Baselines) {
    this.#baselines = baselines;
    this.#onLost = onLost;
    this.#connection = connect({
      signal: this.#closing.signal,
      deliver: (frame) => this.#deliver(frame),
      count: (losses) => this.#count(losses),
      changed: () => void this.#step((tuner) => tuner.read()).catch((error) => this.#lose(error)),
      warn: (warnings) => {
        this.#warnings = warnings.map((words) => phraseOf(words).text);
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
  tune(wanted: Settings): Promise<void> {
    const borrower = this.#borrower;
    this.settings = wanted;
    return this.#step(async (tuner) => {
      // Newer settings wait behind these, which nobody wants any more.
      if (borrower !== this.#borrower || wanted !== this.settings) return;
      this.#shortfalls = await tuner.apply(wanted, () => {
        this.#settledAt = Infinity;
      });
      if (borrower !== this.#borrower) return;
      this.#settledAt = Math.min(this.#settledAt, performance.now());
      await tuner.stream();
      this.#tuned = borrower === this.#borrower;
    }).catch((error: unknown) => this.#lose(error));
  }

  command(name: string): Promise<void> {
    return this.#serve((tuner) => tuner.command(name));
  }

  /** Afterwards the camera gets its settings again, since a command may have changed them. */
  async execute(name: string): Promise<void> {
    await this.#serve((_, connection) => {
      if (connection.execute) return connection.execute(name);
      throw new StationError('not_found', `The camera has no command ${name}.`);
    });
    await this.tune(this.settings);
  }

  tree(): Promise<readonly FeatureNode[]> {
    return this.#serve(async (_, connection) => {
      if (connection.tree) return connection.tree;
      const plain = {
        description: '',
        visibility: 'Beginner' as const,
        category: [],
        selectedBy: [],
      };
      const { features } = await connection.read([]);
      return features.map(({ name, title, type }) => ({ name, title, type, ...plain }));
    });
  }

  /** The usual features and those named, as they are now. */
  read(names: string[] = []): Promise<CameraState> {
    return this.#serve((_, connection) => connection.read(names));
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

  #deliver(frame: Frame): void {
    this.statistics.complete++;
    if (frame.exposedAt >= this.#settledAt) {
      this.#borrower?.onFrame(frame);
      this.frames.emit(frame);
    } else if (this.#tuner?.reading.waiting === 'trigger') {
      // Someone asked for this one, so it may not vanish as a free-running frame does.
      this.statistics.complete--;
      this.#count({ missed: 1 });
    }
    frame.release();
  }

  #count({ failed = 0, missed = 0, resentPackets = 0 }: Losses): void {
    this.statistics.failed += failed;
    this.statistics.missed += missed;
    this.statistics.resentPackets += resentPackets;
    if (failed + missed > 0) this.#borrower?.onLosses({ failed, missed });
  }

  /** A step for a caller, who hears its error. */
  async #serve<T>(work: Step<T>): Promise<T> {
    try {
      return await this.#step(work);
    } catch (error) {
      const { code } = StationError.from(error);
      if (code === 'device_offline' || code === 'internal') this.#lose(error);
      throw StationError.from(error);
    }
  }

  #step<T>(work: Step<T>): Promise<T> {
    return this.#steps.run(async () => {
      const connection = await this.#connection;
      if (this.#closing.signal.aborted) throw new DeviceOffline('The camera has been closed.');
      this.#tuner ??= new Tuner(connection, this.#baselines.of(connection.hardwareId));
      const result = await work(this.#tuner, connection);
      this.#report();
      return result;
    });
  }

  #report(): void {
    if (!this.#tuner || !this.#tuned) return;
    const { features, unavailable: _names, ...state } = this.#tuner.reading;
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
