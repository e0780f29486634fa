import { createHash, randomBytes } from 'node:crypto';

export interface Login {
  user: string;
  password: string;
}

/** Node's names for the algorithms of RFC 7616. */
const HASHES = new Map([
  ['MD5', 'md5'],
  ['SHA-256', 'sha256'],
  ['SHA-512-256', 'sha512-256'],
]);

/** A scheme's name, or one of its fields with a quoted or a bare value. */
const TERM = /([\w-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g;

/** The fields of each Digest offer in a `WWW-Authenticate` header, which may hold other schemes too. */
function offersIn(header: string): Map<string, string>[] {
  const offers: Map<string, string>[] = [];
  let fields = new Map<string, string>();
  for (const [, name = '', inQuotes, bare] of header.matchAll(TERM)) {
    const value = inQuotes?.replaceAll(/\\(.)/g, '$1') ?? bare;
    if (value !== undefined) {
      fields.set(name.toLowerCase(), value);
      continue;
    }
    // Some cameras put no quotes round the list in `qop`.
    if (name === 'auth' || name === 'auth-int') {
      fields.set('qop', `${fields.get('qop')},${name}`);
      continue;
    }
    fields = new Map();
    if (name.toLowerCase() === 'digest') offers.push(fields);
  }
  return offers;
}

const quoted = (text: string): string => `"${text.replaceAll(/["\\]/g, '\\$&')}"`;

/** Node gives and takes a header as one character for each byte. */
const asHeaderText = (text: string): string => Buffer.from(text).toString('latin1');

/** What a camera has asked for. It serves every request until the camera asks anew. */
export class DigestChallenge {
  readonly #fields: Map<string, string>;
  readonly #hash: string;
  #uses = 0;

  /** The first offer that can be answered, if there is one. */
  static in(header: string): DigestChallenge | undefined {
    for (const fields of offersIn(header)) {
      const hash = HASHES.get(
        (fields.get('algorithm') ?? 'MD5').toUpperCase().replace('-SESS', ''),
      );
      const protections = fields.get('qop')?.split(/\s*,\s*/) ?? ['auth'];
      if (hash && fields.has('nonce') && protections.includes('auth'))
        return new DigestChallenge(fields, hash);
    }
    return undefined;
  }

  private constructor(fields: Map<string, string>, hash: string) {
    this.#fields = fields;
    this.#hash = hash;
  }

  /** The `Authorization` header for one GET of a path with its query. */
  answer({ user, password }: Login, path: string): string {
    const { realm = '', nonce = '', opaque, algorithm, qop } = Object.fromEntries(this.#fields);
    const hash = (...parts: string[]): string =>
      createHash(this.#hash).update(parts.join(':'), 'latin1').digest('hex');
    const count = (++this.#uses).toString(16).padStart(8, '0');
    const ownNonce = randomBytes(12).toString('hex');

    let secret = hash(asHeaderText(user), realm, asHeaderText(password));
    if (/-sess$/i.test(algorithm ?? '')) secret = hash(secret, nonce, ownNonce);
    // A camera that names no `qop` follows RFC 2069, which counts nothing.
    const counted = qop ? [count, ownNonce, 'auth'] : [];
    const response = hash(secret, nonce, ...counted, hash('GET', path));

    const fields = [
      `username=${quoted(asHeaderText(user))}`,
      `realm=${quoted(realm)}`,
      `nonce=${quoted(nonce)}`,
      `uri=${quoted(path)}`,
      `response=${quoted(response)}`,
    ];
    if (algorithm) fields.push(`algorithm=${algorithm}`);
    if (qop) fields.push('qop=auth', `nc=${count}`, `cnonce=${quoted(ownNonce)}`);
    if (opaque !== undefined) fields.push(`opaque=${quoted(opaque)}`);
    return `Digest ${fields.join(', ')}`;
  }
}
