import { pbkdf2, randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { promisify } from 'node:util';
import {
  cutShort,
  decrypt,
  encrypt,
  fromBase64,
  KEY_BYTES,
  NONCE_BYTES,
  TAG_BYTES,
} from '../../core/cipher.ts';
import type { Variables } from '../../core/config/variables.ts';
import type { SecretForm } from '../form.ts';
import type { KeyPlaces } from '../keys.ts';

const SALT_BYTES = 16;
const ROUNDS = 600_000;
const FIRST_VERSION = { salt: Buffer.from('apcore-cli-config-v1'), rounds: [100_000, ROUNDS] };

function deriveKey(password: string, salt: Uint8Array, rounds: number): Promise<Buffer> {
  return promisify(pbkdf2)(password, salt, rounds, KEY_BYTES, 'sha256');
}

/** The first one encrypts. Values made before a passphrase was set still open. */
function passwords(variables: Variables): [string, ...string[]] {
  const { SIGHTLINE_PASSPHRASE, APCORE_CLI_CONFIG_PASSPHRASE, USER, LOGNAME, USERNAME } =
    variables();
  const passphrase = SIGHTLINE_PASSPHRASE || APCORE_CLI_CONFIG_PASSPHRASE;
  const identity = `${hostname()}:${USER || LOGNAME || USERNAME || 'unknown'}`;
  return passphrase ? [passphrase, identity] : [identity];
}

export async function sealForHost(variables: Variables, plaintext: Uint8Array): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const sealed = encrypt(await deriveKey(passwords(variables)[0], salt, ROUNDS), plaintext);
  const [nonce, tag] = [sealed.subarray(0, NONCE_BYTES), sealed.subarray(-TAG_BYTES)];
  const ciphertext = sealed.subarray(NONCE_BYTES, -TAG_BYTES);
  return `enc:v2:${Buffer.concat([salt, nonce, tag, ciphertext]).toString('base64')}`;
}

/** This form puts the tag before the ciphertext. */
function withTagLast(bytes: Uint8Array): Buffer {
  const head = NONCE_BYTES + TAG_BYTES;
  if (bytes.length < head) throw cutShort();
  const [nonce, tag] = [bytes.subarray(0, NONCE_BYTES), bytes.subarray(NONCE_BYTES, head)];
  return Buffer.concat([nonce, bytes.subarray(head), tag]);
}

/** `enc:` and `enc:v2:`, under a key that comes from the host's and the user's names. */
export function hostForm({ variables }: KeyPlaces): SecretForm {
  /** Settings are opened again at each reload, and a derivation takes a good part of a second. */
  const derived = new Map<string, Promise<Buffer>>();
  const keyFor = (password: string, salt: Uint8Array, rounds: number): Promise<Buffer> => {
    const id = `${rounds}:${Buffer.from(salt).toString('hex')}:${password}`;
    if (derived.size > 1000) derived.clear();
    const key = derived.get(id) ?? deriveKey(password, salt, rounds);
    derived.set(id, key);
    return key;
  };
  return {
    name: 'host',
    recognizes: (value) => typeof value === 'string' && /^enc:(v2:|\S{16})/.test(value),
    async open(value) {
      const salted = String(value).startsWith('enc:v2:');
      const bytes = fromBase64(String(value).replace(/^enc:(v2:)?/, ''));
      const sealed = withTagLast(bytes.subarray(salted ? SALT_BYTES : 0));
      const { salt, rounds } = salted
        ? { salt: bytes.subarray(0, SALT_BYTES), rounds: [ROUNDS] }
        : FIRST_VERSION;
      for (const password of passwords(variables)) {
        for (const count of rounds) {
          const plaintext = decrypt(await keyFor(password, salt, count), sealed);
          if (plaintext) return plaintext;
        }
      }
      throw new Error(
        'It fails its integrity check: it was changed, or made on another host, by another user ' +
          'or with another SIGHTLINE_PASSPHRASE. Encrypt it again here.',
      );
    },
  };
}
