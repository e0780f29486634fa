import { unescape as decodeLeniently } from 'node:querystring';
import { type FieldHints, type Json, z } from '../../../sdk.ts';
import type { Source } from './camera.ts';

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

/** What a stream needs said, since its images tell nothing of when they were exposed. */
export const stream = {
  latency_ms: z
    .int()
    .min(0)
    .max(60_000)
    .default(500)
    .meta({
      title: 'Latency',
      description:
        'How old an image of a stream may be when it arrives. Each part waits this long.',
      unit: 'ms',
      group: 'Timing',
    } satisfies FieldHints),
  detect_freeze: z
    .boolean()
    .default(true)
    .meta({
      title: 'Detect a frozen stream',
      description: 'A stream that repeats its images byte for byte counts as lost.',
      group: 'Timing',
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

export function sourceOf(
  params: Address & {
    latency_ms: number;
    detect_freeze: boolean;
    interval_ms?: number;
    timeout_ms?: number;
  },
): Source {
  return {
    url: withLogin(params),
    intervalMs: params.interval_ms ?? usual.intervalMs,
    timeoutMs: params.timeout_ms ?? usual.timeoutMs,
    latencyMs: params.latency_ms,
    detectsFreeze: params.detect_freeze,
  };
}

/** The URL to ask for, which holds the password in clear. */
function withLogin({ url, user, password }: Address): string {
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
