import type {
  CameraState,
  Feature,
  FeatureNode,
  FeatureValue,
} from '../../../shared/contract/cameras.ts';
import type { Settings } from '../../../shared/features.ts';
import type { Phrase } from '../../../shared/phrase.ts';
import type { DeviceType } from '../../core/actors/device.ts';
import type { Handler } from '../../core/actors/message.ts';
import type { Services } from '../../core/services/token.ts';
import type { Frame } from '../frame.ts';

/** Use the names of GenICam's feature naming convention: the order of writes goes by them. */
export interface CameraFeature extends Feature {
  /** It can be written only while the stream is stopped. That is no lock: the stream is stopped for it. */
  stopsStream?: boolean;
  /** It is locked for good: no other setting makes it writable. */
  readOnly?: boolean;
}

export type FeatureValues = Record<string, FeatureValue>;

export interface CameraReading extends CameraState {
  features: CameraFeature[];
  /** Features that were asked for and exist, but have no value with the present settings. */
  unavailable?: string[];
}

export interface Losses {
  /** Frames that arrived damaged. */
  failed?: number;
  /** Frames that were taken and never arrived. */
  missed?: number;
  resentPackets?: number;
  /**
   * When these frames were exposed, by `performance.now()`, if that is known. A part that would have
   * got one of them is then rejected, even where the camera takes another image in a moment.
   */
  exposedAt?: number;
}

/** An open camera. Its methods are called one at a time, except for `close`. */
export interface CameraConnection<Params = unknown> {
  /** Names hardware that keeps its settings, so that its baseline is kept through restarts. */
  readonly hardwareId?: string;
  /** For a camera with more features than `read` gives unasked. */
  readonly tree?: readonly FeatureNode[];
  /**
   * The usual features and those named, with their limits and locks as they are now. Called again
   * after each write.
   */
  read(names: string[]): CameraReading | Promise<CameraReading>;
  /**
   * For params that are no features of the camera. Called before the features are written, with the
   * params of each device that borrows the connection and of each edit.
   */
  adopt?(params: Params): void;
  /** Throw `DeviceOffline` if the camera has gone. Any other error becomes a warning. */
  write?(name: string, value: FeatureValue): void | Promise<void>;
  startStream(): void | Promise<void>;
  /** Needed only where a feature has `stopsStream`. */
  stopStream?(): void | Promise<void>;
  /**
   * Only ever called with one of the commands that `read` offers. `trigger` is to make one frame,
   * and is not given again until that has been delivered or counted as lost, or `flush` has resolved.
   */
  command?(name: string): void | Promise<void>;
  /**
   * Called when it is in doubt which trigger the next frame would answer. Once it resolves, no frame
   * of an earlier trigger may be delivered or counted. A camera without it is connected anew when a
   * trigger stays unanswered.
   */
  flush?(): void | Promise<void>;
  /** For a camera that has no `trigger` but can take an image at once: a part waits for one. */
  requestFrame?(): void;
  /** Runs a command of the tree. */
  execute?(name: string): void | Promise<void>;
  close?(): void | Promise<void>;
}

/** How a connection reaches whichever device has borrowed it. */
export interface CameraHost {
  /** For singletons only, since a connection may outlive the device that opened it. */
  readonly services: Services;
  /** Aborts when the connection is to close, even while it is being made. */
  readonly signal: AbortSignal;
  /** Takes over the caller's hold on the frame. */
  deliver(frame: Frame): void;
  /** Adds to the counts. Every frame that was taken and is not delivered belongs in one. */
  count(losses: Losses): void;
  /** Says that `read` would give something new, for a reason other than a write or a command. */
  changed(): void;
  /** The same, where only these and the usual features may be new. No others are read again. */
  changedOnly?(names: string[]): void;
  /** Replaces the connection's warnings. */
  warn(warnings: (string | Phrase)[]): void;
  /** Closes the connection and fails its device, which connects again after a back-off. */
  lost(error: unknown): void;
}

export interface CameraIdentity {
  /** An edit that changes this connects anew. If exclusive it is shown: `simulated camera SIM-1`. */
  name: string;
  /** Hardware that one device uses at a time, and whose connection outlives recipes. */
  exclusive: boolean;
}

export interface CameraBackend<Params> extends Omit<DeviceType<Params>, 'start' | 'kind'> {
  identify(params: Params): CameraIdentity;
  /** What the params ask of the camera. A feature left out returns to the camera's baseline. */
  features?(params: Params): FeatureValues | Settings;
  /** May take its time. Throw `DeviceOffline` if the camera cannot be reached. */
  connect(
    params: Params,
    host: CameraHost,
  ): CameraConnection<Params> | Promise<CameraConnection<Params>>;
  /** Further messages that the device answers. */
  handlers?(params: () => Params): Handler[];
}
