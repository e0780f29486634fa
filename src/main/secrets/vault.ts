import { phraseOfError, StationError } from '../../shared/errors.ts';
import type { Json } from '../../shared/json.ts';
import { phrase } from '../../shared/phrase.ts';
import { maskPasswords } from '../core/config/masking.ts';
import { readVariables } from '../core/config/variables.ts';
import type { Secrets } from '../core/secrets.ts';
import { Serial } from '../core/timing.ts';
import type { SecretForm } from './form.ts';
import { atForm } from './forms/at.ts';
import { c5Form, sealC5 } from './forms/c5.ts';
import { hostForm } from './forms/host.ts';
import { inlineForm } from './forms/inline.ts';
import { keyringForm } from './forms/keyring.ts';
import type { KeyPlaces } from './keys.ts';
import { Masks } from './masks.ts';
import { stationKey } from './station-key.ts';

export const builtInForms: readonly ((places: KeyPlaces) => SecretForm)[] = [
  c5Form,
  inlineForm,
  keyringForm,
  hostForm,
  atForm,
];

/** The station's secrets. It needs no store, so a command can use one beside a running station. */
export class Vault implements Secrets {
  readonly #dataFolder: string;
  readonly #forms: readonly SecretForm[];
  readonly #masks = new Masks();
  /** So that two first seals make one key. */
  readonly #keyAccess = new Serial();

  constructor(places: KeyPlaces, forms = builtInForms.map((form) => form(places))) {
    this.#dataFolder = places.dataFolder;
    this.#forms = forms;
  }

  formOf(value: Json): SecretForm | undefined {
    return this.#forms.find((form) => form.recognizes(value));
  }

  isSecret(value: Json): boolean {
    return this.formOf(value) !== undefined;
  }

  async open(value: Json, keyPath: string): Promise<Uint8Array> {
    try {
      const form = this.formOf(value);
      if (!form)
        throw new StationError(
          'decryption_failed',
          phrase('secret.unknown-form', 'It is in none of the forms that a secret can have.'),
        );
      const plaintext = await form.open(value, (part) => this.#masks.add(part));
      this.#masks.add(Buffer.from(plaintext).toString());
      return plaintext;
    } catch (error) {
      const message = phrase(
        'secret.not-decrypted',
        'The secret at {where} cannot be decrypted. {cause}',
        { where: keyPath, cause: phraseOfError(error) },
      );
      throw new StationError('decryption_failed', message);
    }
  }

  async seal(plaintext: string): Promise<Json> {
    this.#masks.add(plaintext);
    const recipient = await this.#keyAccess.run(() => stationKey(this.#dataFolder));
    return sealC5(recipient, Buffer.from(plaintext));
  }

  withKeysOf(folder: string): Vault {
    const places = { dataFolder: folder, variables: () => readVariables(folder) };
    const moved = builtInForms.map((form) => form(places));
    const forms = this.#forms.map((form) => moved.find(({ name }) => name === form.name) ?? form);
    return new Vault(places, forms);
  }

  conceal(plaintext: string): void {
    this.#masks.add(plaintext);
  }

  redact(text: string): string {
    return maskPasswords(this.#masks.apply(text));
  }
}
