import type { Label } from '../../shared/contract/inspection.ts';
import { token } from '../core/services/token.ts';

export interface KnownImage {
  label: Label;
  name: string;
  /** When it was taken, in milliseconds since 1970, and the text that came with its trigger. */
  part?: { time: number; sentText?: string | undefined } | undefined;
}

export interface KnownFile extends KnownImage {
  key: string;
  /** The path of its PNG. */
  file: string;
}

/** Images on their way in. The files of those that no transaction has kept go when it is disposed of. */
export interface KnownBatch extends AsyncDisposable {
  /** Writes the PNG, and returns its key. */
  write(pieces: AsyncIterable<Uint8Array>): Promise<string>;
  /** Within the transaction that saves the device. */
  keep(key: string, deviceId: string, image: KnownImage): void;
}

/** Keeps devices' known images, which belong to no revision, but go with a recipe's copy and export. */
export interface KnownKeeper {
  /** The newest first. */
  filesOf(deviceId: string): KnownFile[];
  batch(): KnownBatch;
  /** Within a transaction. Their files stay until they are swept. */
  forget(keys: string[]): void;
  /** After a restore, of those that were deleted since its backup. Returns how many they are. */
  forgetLost(): number;
  /** Deletes the files of those that are not kept. */
  sweep(keys: string[]): Promise<void>;
}

/** The inspection contributes it. A station without that has no known images. */
export const KnownKeeper = token<KnownKeeper>('KnownKeeper');
