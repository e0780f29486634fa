import { isObject, type Json } from '../../../shared/json.ts';

export const MASK = '***';

/** For a password that someone has written in clear. */
export function soundsSecret(name: string): boolean {
  return /(password|passwd|passphrase|secret|token|(api|private)[_-]?key|(^|[._-])(pwd|pass))s?$/i.test(
    name,
  );
}

/** Masks the passwords inside URLs, and those in a list's entries. */
export function maskWithin(value: Json): Json {
  if (typeof value === 'string') return value.replaceAll(/(?<=:\/\/[^\s/:@]*:)\S+(?=@)/g, MASK);
  if (Array.isArray(value)) return value.map(maskWithin);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [
      name,
      soundsSecret(name) ? MASK : maskWithin(item),
    ]),
  );
}
