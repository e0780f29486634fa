import {
  createHash,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  hkdfSync,
  type KeyObject,
} from 'node:crypto';
import { StationError } from '../../shared/errors.ts';
import { cutShort, decrypt, encrypt, KEY_BYTES } from '../core/cipher.ts';
import { decodeText } from '../core/files/text.ts';

const PRIVATE_DER_PREFIX = Buffer.from('302e020100300506032b656e04220420', 'hex');
const PUBLIC_DER_PREFIX = Buffer.from('302a300506032b656e032100', 'hex');
const FIELD_PRIME = 2n ** 255n - 19n;

function privateFromRaw(raw: Uint8Array): KeyObject {
  const key = Buffer.concat([PRIVATE_DER_PREFIX, raw]);
  return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
}

function publicFromRaw(raw: Uint8Array): KeyObject {
  const key = Buffer.concat([PUBLIC_DER_PREFIX, raw]);
  return createPublicKey({ key, format: 'der', type: 'spki' });
}

/** The 32 bytes of an X25519 or Ed25519 key. */
export function rawKey(key: KeyObject): Buffer {
  const { d, x = '' } = key.export({ format: 'jwk' });
  return Buffer.from(d ?? x, 'base64url');
}

/** The same for both halves of a pair. */
export function fingerprintOf(key: KeyObject): string {
  return fingerprint(rawKey(key.type === 'private' ? createPublicKey(key) : key));
}

export function fingerprint(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex').slice(0, 12);
}

/** RFC 7748, section 4.1: u = (1 + y) / (1 - y). */
function montgomeryOf(edwards: Buffer): Buffer {
  const y = BigInt(`0x${Buffer.from(edwards).reverse().toString('hex')}`) % 2n ** 255n;
  let u = 1n + y;
  let base = (2n * FIELD_PRIME + 1n - y) % FIELD_PRIME;
  // Dividing is multiplying by the power p - 2.
  for (let power = FIELD_PRIME - 2n; power > 0n; power >>= 1n) {
    if (power & 1n) u = (u * base) % FIELD_PRIME;
    base = (base * base) % FIELD_PRIME;
  }
  return Buffer.from(u.toString(16).padStart(64, '0'), 'hex').reverse();
}

function asX25519(key: KeyObject): KeyObject | undefined {
  if (key.asymmetricKeyType === 'x25519') return key;
  if (key.asymmetricKeyType !== 'ed25519') return undefined;
  if (key.type === 'public') return publicFromRaw(montgomeryOf(rawKey(key)));
  return privateFromRaw(createHash('sha512').update(rawKey(key)).digest().subarray(0, KEY_BYTES));
}

/** The bytes inside a PEM block or a line of Base64. */
function unwrap(bytes: Uint8Array): Buffer {
  const text = decodeText(bytes, 'The key');
  const body = /-----BEGIN [A-Z ]+-----([^-]*)-----END/.exec(text)?.[1] ?? text;
  return Buffer.from(/^[\w+/=\s]*$/.test(body) ? body : '', 'base64');
}

function decodeKey(bytes: Uint8Array, rawIs: 'private' | 'public'): KeyObject | undefined {
  const key = Buffer.from(bytes);
  if (key.length === KEY_BYTES) return (rawIs === 'private' ? privateFromRaw : publicFromRaw)(key);
  return (
    attempt(() => createPrivateKey({ key, format: 'der', type: 'pkcs8' })) ??
    attempt(() => createPublicKey({ key, format: 'der', type: 'spki' }))
  );
}

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Reads PEM, DER or 32 bytes, plain or in Base64. An Ed25519 key becomes its X25519 twin. */
export function parseKey(
  bytes: Uint8Array,
  source: string,
  wanted?: 'private' | 'public',
): KeyObject {
  const rawIs = wanted ?? 'private';
  const found = decodeKey(bytes, rawIs) ?? attempt(() => decodeKey(unwrap(bytes), rawIs));
  const key = found && asX25519(found);
  if (!key) {
    const advice = 'Use one made by "sightline secret gen kp".';
    throw new StationError('invalid_input', `${source} holds no X25519 or Ed25519 key. ${advice}`);
  }
  if (!wanted || key.type === wanted) return key;
  const text = `${source} is a ${key.type} key. Use the ${wanted} key of the pair.`;
  throw new StationError('invalid_input', text);
}

export function pemOf(key: KeyObject): string {
  return String(key.export({ format: 'pem', type: key.type === 'private' ? 'pkcs8' : 'spki' }));
}

/** Undefined for a point of low order, with which every key would agree on zero. */
function sharedKey(
  ephemeral: Uint8Array,
  privateKey: KeyObject,
  publicKey: KeyObject,
): Buffer | undefined {
  const agreed = attempt(() => diffieHellman({ privateKey, publicKey }));
  const input = agreed && Buffer.concat([ephemeral, agreed]);
  return input && Buffer.from(hkdfSync('sha256', input, '', 'ecies_x25519', KEY_BYTES));
}

/** `ephemeral public key || nonce || ciphertext || tag` */
export function encryptFor(publicKey: KeyObject, plaintext: Uint8Array): Buffer {
  const pair = generateKeyPairSync('x25519');
  const ephemeral = pair.publicKey.export({ format: 'der', type: 'spki' }).subarray(-KEY_BYTES);
  const key = sharedKey(ephemeral, pair.privateKey, publicKey);
  if (!key) throw new StationError('invalid_input', 'The public key is unusable. Make a new pair.');
  return Buffer.concat([ephemeral, encrypt(key, plaintext)]);
}

export function decryptWith(privateKey: KeyObject, payload: Uint8Array): Buffer | undefined {
  if (payload.length < KEY_BYTES) throw cutShort();
  const ephemeral = payload.subarray(0, KEY_BYTES);
  const key = sharedKey(ephemeral, privateKey, publicFromRaw(ephemeral));
  return key && decrypt(key, payload.subarray(KEY_BYTES));
}
