import { unescape as decodeLeniently } from 'node:querystring';
import { type FieldHints, type Json, z } from '../../../sdk.ts';

const CameraUrl = z
  .url({ protocol: /^https?$/, error: 'Give a URL that starts with http:// or https://' })
  .max(4096)
  .meta({
    title: 'URL',
    description: 'Of a snapshot or an MJPEG stream, such as http://host/image.jpg.',
    group: 'Source',
  } satisfies FieldHints);

export const usual = { intervalMs: 200, timeoutMs: 5000 };

export const address = {
  url: CameraUrl,
  user: z
    .string()
    .max(256)
    .default('')
    .meta({ title: 'User', group: 'Source' } satisfies FieldHints),
  password: z
    .string()
    .max(1024)
    .default('')
    .meta({
      title: 'Password',
      description: 'For a camera that takes it in the URL, write {password} there.',
      group: 'Source',
      secret: true,
    } satisfies FieldHints),
};

type Address = Record<keyof typeof address, string>;

/** A login typed into the URL moves to its own fields, where the password is stored encrypted. */
export function moveLogin(params: Json): Json {
  if (typeof params !== 'object' || params === null || Array.isArray(params)) return params;
  const url = typeof params.url === 'string' ? URL.parse(params.url) : null;
  if (!url?.password) return params;
  const login = { user: decodeLeniently(url.username), password: decodeLeniently(url.password) };
  url.username = '';
  url.password = '';
  return { ...params, url: url.href, ...login };
}

/** The URL to ask for, which holds the password in clear. */
export function withLogin({ url, user, password }: Address): string {
  if (url.includes('{password}')) {
    return url
      .replaceAll('{user}', encodeURIComponent(user))
      .replaceAll('{password}', encodeURIComponent(password));
  }
  if (!user && !password) return url;
  const full = new URL(url);
  if (user) full.username = encodeURIComponent(user);
  full.password = encodeURIComponent(password);
  return full.href;
}
