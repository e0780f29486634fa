import type {
  CameraState,
  CameraStatistics,
  FeatureNode,
} from '../../../shared/contract/cameras.ts';
import { Emitter } from '../../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import type { Settings } from '../../../shared/features.ts';
import { sameJson } from '../../../shared/json.ts';
import { type Phrase, phrase, phraseOf } from '../../../shared/phrase.ts';
import { DeviceOffline } from '../../core/actors/device.ts';
import { Serial } from '../../core/timing.ts';
import type { Frame } from '../frame.ts';
import type { CameraConnection, CameraHost, FeatureValues, Losses } from './backend.ts';
import type { Baselines } from './baselines.ts';
import { type CameraMark, GEOMETRY_FEATURES, geometryIn } from './geometry.ts';
import type { SortedShot } from './messages.ts';
import { CAMERA_GONE, PLC_HAS_TRIGGERS, type Shot, shotsOfLosses } from './mishaps.ts';
import { type Fire, Shutter } from './shutter.ts';
import { Tuner } from './tuner.ts';

export type Connect = (host: Omit<CameraHost, 'services'>) => Promise<CameraConnection>;

type Step<T> = (tuner: Tuner, connection: CameraConnection) => T | Promise<T>;

/** The device that has a camera now. */
export interface Borrower {
  name: string;
  /** A command that visits a camera has none. */
  deviceId?: string;
  onFrame(frame: Frame): void;
  onChange(state: CameraState, warnings: string[], phrases: Phrase[]): void;
  onShot?(sorted: SortedShot): void;
  onLosses(losses: { failed: number; missed: number }): void;
  onLost(error: unknown): void;
}

/** Who keeps the station's cameras. */
interface Keeper {
  /** By which it keeps this one, if that is hardware of its own. */
  name?: string | undefined;
  baselines: Baselines;
  isReserved(): boolean;
  /** The stream has begun, or begun again. Until now the camera saw no parts. */
  onStream(): void;
  onLost(): void;
}

/** The commands that make a camera give an image. */
const FIRING_COMMANDS = ['trigger', 'next', 'previous'];

/** One connection from its opening to its close, through all the devices that borrow it. */
export class OpenCamera {
  readonly statistics: CameraStatistics = { complete: 0, failed: 0, missed: 0, resentPackets: 0 };
  /** The frames that the borrower gets. */
  readonly frames = new Emitter<Frame>();
  /** As last asked for. */
  settings: Settings = [];
  readonly shutter: Shutter;
  readonly #keeper: Keeper;
  readonly #closing = new AbortController();
  readonly #steps = new Serial();
  readonly #connection: Promise<CameraConnection>;
  /** Set once it has been made. */
  #connected: CameraConnection | undefined;
  #tuning: Promise<void> = Promise.resolve();
  #tuner: Tuner | undefined;
  #borrower: Borrower | undefined;
  /** Whether the camera has had the present borrower's settings. */
  #tuned = false;
  /** A frame whose exposure began before this may show other settings. Infinite during writes. */
  #settledAt = Infinity;
  #mark: { value: CameraMark; since: number } | undefined;
  #shortfalls: Phrase[] = [];
  #warnings: Phrase[] = [];
  #closed: Promise<void> | undefined;

  constructor(connect: Connect, keeper: Keeper) {
    this.#keeper = keeper;
    this.shutter = new Shutter({
      state: () => this.#stateOnceTuned(),
      fireBy: (command) => this.#fire((tuner) => tuner.command(command)),
      requestFrame: () => this.#connected?.requestFrame?.(),
      flush: () => this.#flush(),
      giveUp: (error) => this.#lose(error),
    });
    this.#connection = connect({
      signal: this.#closing.signal,
      deliver: (frame) => this.#deliver(frame),
      count: (losses) => this.#count(losses),
      changed: () => this.#readAgain(),
      changedOnly: (names) => this.#readAgain(names),
      warn: (warnings) => {
        this.#warnings = warnings.map(phraseOf);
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

  /** Empty until the camera has been reached. */
  get baseline(): FeatureValues {
    return this.#tuner?.baseline ?? {};
  }

  /** It holds for every frame that is delivered from now on. Undefined until the camera has been tuned. */
  get mark(): CameraMark | undefined {
    return this.#mark?.value;
  }

  /** Whether a frame that was delivered earlier was taken as `mark` says. */
  hasGeometryOf({ exposedAt }: Frame): boolean {
    return exposedAt >= (this.#mark?.since ?? Infinity);
  }

  lendTo(borrower: Borrower | undefined): void {
    this.shutter.abandon({ cause: 'error', reason: CAMERA_GONE });
    this.#borrower = borrower;
    this.#tuned = false;
    this.#settledAt = Infinity;
  }

  /** Never rejects: a failure reaches the borrower as the loss of the camera. */
  tune(wanted: Settings, params?: unknown): Promise<void> {
    const borrower = this.#borrower;
    this.settings = wanted;
    this.#tuning = this.#step(async (tuner, connection) => {
      if (params !== undefined) connection.adopt?.(params);
      // Newer settings wait behind these, which nobody wants any more.
      if (borrower !== this.#borrower || wanted !== this.settings) return;
      this.#shortfalls = await tuner.apply(wanted, () => {
        this.#settledAt = Infinity;
        this.shutter.interrupt();
      });
      await this.#noteMark(tuner, connection);
      if (borrower !== this.#borrower) return;
      const wasUnsettled = this.#settledAt === Infinity;
      this.#settledAt = Math.min(this.#settledAt, performance.now());
      if (await tuner.stream()) this.#keeper.onStream();
      if (wasUnsettled) this.shutter.interrupt();
      this.#tuned = borrower === this.#borrower;
    }).catch((error: unknown) => this.#lose(error));
    return this.#tuning;
  }

  /** Throws while a PLC has the triggers of this camera. */
  expectUnreserved(): void {
    if (this.#borrower?.deviceId && this.#keeper.isReserved())
      throw new StationError('conflict', PLC_HAS_TRIGGERS);
  }

  async command(name: string): Promise<void> {
    const work: Step<void> = (tuner) => tuner.command(name);
    if (FIRING_COMMANDS.includes(name)) this.expectUnreserved();
    await (name === 'trigger' ? this.#tap(work) : this.#serve(work));
  }

  /** Afterwards the camera gets its settings again, since a command may have changed them. */
  async execute(name: string): Promise<void> {
    const work: Step<void> = (_, connection) => {
      if (connection.execute) return connection.execute(name);
      throw new StationError(
        'not_found',
        phrase('camera.no-such-command', 'The camera has no command {name}.', { name }),
      );
    };
    const fires = /trigger/i.test(name);
    if (fires) this.expectUnreserved();
    await (fires ? this.#tap(work) : this.#serve(work));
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
    this.shutter.close({ cause: 'error', reason: CAMERA_GONE });
    this.lendTo(undefined);
    this.#closing.abort();
    this.#closed ??= this.#connection.then(
      (connection) => connection.close?.(),
      () => undefined,
    );
    return this.#closed;
  }

  async #noteMark(tuner: Tuner, connection: CameraConnection): Promise<void> {
    // A camera with a tree may have a vertical binning or a flip that its usual features leave out.
    const { features } = connection.tree ? await connection.read(GEOMETRY_FEATURES) : tuner.reading;
    const value = {
      id: connection.hardwareId ?? this.#keeper.name,
      geometry: geometryIn({
        features: features.filter(({ name }) => GEOMETRY_FEATURES.includes(name)),
      }),
    };
    if (!sameJson(value, this.#mark?.value)) this.#mark = { value, since: performance.now() };
  }

  #readAgain(only?: string[]): void {
    this.#step((tuner) => tuner.read(only)).catch((error) => this.#lose(error));
  }

  #fire(work: Step<void>): Fire {
    return (firing) =>
      this.#serve((tuner, connection) => {
        firing();
        return work(tuner, connection);
      });
  }

  /** Fires the camera for somebody who is no part. Its frame is then kept from the parts. */
  async #tap(work: Step<void>): Promise<void> {
    const { commands } = await this.#stateOnceTuned();
    if (!commands.some(({ name }) => name === 'trigger')) return this.#serve(work);
    return this.shutter.tap(async (firing) => {
      // A PLC may have taken the triggers while this one waited.
      this.expectUnreserved();
      await this.#fire(work)(firing);
    });
  }

  async #stateOnceTuned(): Promise<CameraState> {
    await this.#tuning;
    if (this.#tuner) return this.#tuner.reading;
    throw new DeviceOffline(CAMERA_GONE);
  }

  #flush(): Promise<boolean> {
    return this.#serve(async (_, connection) => {
      await connection.flush?.();
      return connection.flush !== undefined;
    });
  }

  #sort(shot: Shot): void {
    const isClaimed = this.shutter.offer(shot);
    this.#borrower?.onShot?.({ shot, isClaimed });
  }

  #deliver(frame: Frame): void {
    this.statistics.complete++;
    if (frame.exposedAt >= this.#settledAt) {
      this.#sort({ frame });
      this.#borrower?.onFrame(frame);
      this.frames.emit(frame);
    } else if (this.#tuner?.reading.waiting === 'trigger') {
      // Someone asked for this one, so it may not vanish as a free-running frame does.
      this.statistics.complete--;
      this.#count({ missed: 1 });
    }
    frame.release();
  }

  #count({ failed = 0, missed = 0, resentPackets = 0, exposedAt }: Losses): void {
    this.statistics.failed += failed;
    this.statistics.missed += missed;
    this.statistics.resentPackets += resentPackets;
    if (failed + missed === 0) return;
    for (const shot of shotsOfLosses({ failed, missed })) this.#sort({ ...shot, exposedAt });
    this.#borrower?.onLosses({ failed, missed });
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
      if (this.#closing.signal.aborted)
        throw new DeviceOffline(phrase('camera.closed', 'The camera has been closed.'));
      this.#connected = connection;
      this.#tuner ??= new Tuner(connection, this.#keeper.baselines.of(connection.hardwareId));
      const result = await work(this.#tuner, connection);
      this.#report();
      return result;
    });
  }

  #report(): void {
    if (!this.#tuner || !this.#tuned) return;
    const { features, unavailable: _names, ...state } = this.#tuner.reading;
    const warnings = [...this.#shortfalls, ...this.#tuner.rateWarnings, ...this.#warnings];
    this.#borrower?.onChange(
      { ...state, features: features.map(({ stopsStream: _, ...feature }) => feature) },
      warnings.map(({ text }) => text),
      warnings,
    );
  }

  #lose(error: unknown): void {
    if (this.#closing.signal.aborted) return;
    const borrower = this.#borrower;
    const reason = phraseOfError(error);
    this.shutter.abandon({ cause: 'error', reason });
    this.#keeper.onLost();
    // Whatever the cause, a camera that has failed must not make a recipe switch fail.
    const isOffline = StationError.from(error).code === 'device_offline';
    borrower?.onLost(isOffline ? error : new DeviceOffline(reason, error));
  }
}
