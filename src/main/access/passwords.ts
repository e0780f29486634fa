import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { Serial } from '../core/timing.ts';

/** 32 MiB. Each hash names its own cost, so this can rise without a migration. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const KEY_BYTES = 32;

/** One at a time, so that a crowd of sign-ins leaves Node's thread pool to the cameras' files. */
const derivations = new Serial();

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  // Keyboards differ in how they spell é.
  const normal = password.normalize('NFKC');
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  return derivations.run(
    () =>
      new Promise<Buffer>((resolve, reject) => {
        scrypt(normal, salt, KEY_BYTES, options, (error, key) =>
          error ? reject(error) : resolve(key),
        );
      }),
  );
}

/** `scrypt$N$r$p$salt$key`, the last two in Base64. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  const { N, r, p } = COST;
  return ['scrypt', N, r, p, salt.toString('base64'), key.toString('base64')].join('$');
}

/** With no hash it takes as long, so that the time does not tell which accounts exist. */
export async function matchesHash(password: string, hash: string | undefined): Promise<boolean> {
  if (hash === undefined) return hashPassword(password).then(() => false);
  const [, N, r, p, salt = '', key = ''] = hash.split('$');
  const cost = { N: Number(N), r: Number(r), p: Number(p) };
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost);
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
