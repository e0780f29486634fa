import type { Json } from '../../shared/json.ts';
import { token } from '../core/services/token.ts';

/** One way to write a secret. It may need no settings, since they are read through it. */
export interface SecretForm {
  name: string;
  /** By its shape alone. A damaged secret should be recognised, so that it is not taken for text. */
  recognizes(value: Json): boolean;
  /**
   * Throws an error whose message gives the cause and no plaintext. The result is masked in logs;
   * `mask` does the same for a part of it.
   */
  open(value: Json, mask: (part: string) => void): Promise<Uint8Array>;
}

export const SecretForm = token<SecretForm>('SecretForm');
