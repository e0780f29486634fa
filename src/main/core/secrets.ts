import type { Json } from '../../shared/json.ts';
import { token } from './services/token.ts';

/** Opens and makes secrets in whichever forms the station knows. */
export interface Secrets {
  /** By its shape alone: whether the value is a secret, or text that holds one. */
  isSecret(value: Json): boolean;
  /** Rejects with `decryption_failed`, naming `keyPath` and the cause. */
  open(value: Json, keyPath: string): Promise<Uint8Array>;
  /** Encrypts for this station, whose key pair is made at the first use. */
  seal(plaintext: string): Promise<Json>;
  /** As they would open if that were the data folder, with its keys and its `.env`. */
  withKeysOf(folder: string): Secrets;
  /** Has a password that was never encrypted masked from now on. */
  conceal(plaintext: string): void;
  /**
   * Masks whatever this process has opened, sealed or concealed, and the passwords in URLs and
   * connection strings. It is the last guard of logs, errors and the audit trail.
   */
  redact(text: string): string;
}

export const Secrets = token<Secrets>('Secrets');
