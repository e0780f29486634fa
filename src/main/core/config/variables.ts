import { token } from '../services/token.ts';

/** The process's environment over the `.env` file, as they are now. */
export type Variables = () => Readonly<Record<string, string>>;

export const Variables = token<Variables>('Variables');

/** A variable that holds a key or a passphrase is never a setting. */
export function holdsKey(name: string): boolean {
  return /^(SIGHTLINE|C5)_SECRETKEY_|^SIGHTLINE_(SECRET_KEY|PASSPHRASE)$/i.test(name);
}
