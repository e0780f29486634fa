import type { CameraState, Feature, FeatureValue } from '../../../shared/contract/cameras.ts';
import type { DeviceType } from '../../core/actors/device.ts';
import type { Handler } from '../../core/actors/message.ts';
import type { Services } from '../../core/services/token.ts';
import type { Frame } from '../frame.ts';

/** Use the names of GenICam's feature naming convention: the order of writes goes by them. */
export interface CameraFeature extends Feature {
  /** It can be written only while the stream is stopped. That is no lock: the stream is stopped for it. */
  stopsStream?: boolean;
}

export type FeatureValues = Record<string, FeatureValue>;

export interface CameraReading extends CameraState {
  features: CameraFeature[];
}

/** An open camera. Its methods are called one at a time, except for `close`. */
export interface CameraConnection {
  /** The features with their limits and locks as they are now. Called again after each write. */
  read(): CameraReading | Promise<CameraReading>;
  /** Throw `DeviceOffline` if the camera has gone. Any other error becomes a warning. */
  write?(name: string, value: FeatureValue): void | Promise<void>;
  startStream(): void | Promise<void>;
  /** Needed only where a feature has `stopsStream`. */
  stopStream?(): void | Promise<void>;
  /** Only ever called with one of the commands that `read` offers. */
  command?(name: string): void | Promise<void>;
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
  /** Says that `read` would give something new, for a reason other than a write or a command. */
  changed(): void;
  /** Replaces the connection's warnings. */
  warn(warnings: string[]): void;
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
  /** What the params ask of the camera. A feature left out returns to its value at connection. */
  features?(params: Params): FeatureValues;
  /** May take its time. Throw `DeviceOffline` if the camera cannot be reached. */
  connect(params: Params, host: CameraHost): CameraConnection | Promise<CameraConnection>;
  /** Further messages that the device answers. */
  handlers?(params: () => Params): Handler[];
}
