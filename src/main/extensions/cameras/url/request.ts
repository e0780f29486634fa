import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { unescape as decodeLeniently } from 'node:querystring';
import { type Phrase, phrase, StationError } from '../../../sdk.ts';

const MAX_REDIRECTS = 3;

/** For errors and logs: without the credentials, and without the query, which may hold some too. */
export function publicNameOf(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

/** Exactly as given, unless it holds a password. */
export function withPasswordMasked(url: string): string {
  const masked = new URL(url);
  if (!masked.password) return url;
  masked.password = '***';
  return masked.href;
}

/** Resolves with a 200 response. Credentials in the URL go to its own origin only, as Basic. */
export async function openUrl(url: string, signal: AbortSignal): Promise<IncomingMessage> {
  const { origin, username, password } = new URL(url);
  const secret = Buffer.from(`${decodeLeniently(username)}:${decodeLeniently(password)}`);
  const login = username || password ? { authorization: `Basic ${secret.toString('base64')}` } : {};

  let target = new URL(url);
  for (let redirects = 0; ; redirects++) {
    const response = await send(target, target.origin === origin ? login : {}, signal);
    const { statusCode = 0, headers } = response;
    if (statusCode === 200) return response;
    response.destroy();
    const moved = statusCode >= 300 && statusCode < 400 && headers.location;
    const next = moved ? URL.parse(moved, target.href) : null;
    if (!next || !/^https?:$/.test(next.protocol)) throw refusal(response);
    if (redirects === MAX_REDIRECTS) {
      throw new StationError(
        'unavailable',
        phrase('url-camera.redirects', 'It redirects more than {count} times.', {
          count: MAX_REDIRECTS,
        }),
      );
    }
    target = next;
  }
}

function send(
  { protocol, origin, pathname, search }: URL,
  login: { authorization?: string },
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const get = protocol === 'https:' ? getHttps : getHttp;
  const options = {
    headers: { ...login, 'cache-control': 'no-cache, no-store', pragma: 'no-cache' },
    signal,
    // Small cameras drop idle connections without a word, and end header lines with a bare LF.
    agent: false,
    insecureHTTPParser: true,
  };
  return new Promise((resolve, reject) => {
    get(origin + pathname + search, options, resolve).on('error', reject);
  });
}

function refusal({ statusCode = 0, headers }: IncomingMessage): StationError {
  const advice = adviceFor(statusCode, headers['www-authenticate'] ?? '');
  return new StationError(
    'unavailable',
    phrase('url-camera.status', 'It answered with HTTP {status}. {advice}', {
      status: String(statusCode),
      advice,
    }),
  );
}

function adviceFor(statusCode: number, challenge: string): Phrase {
  if (statusCode !== 401 && statusCode !== 403)
    return phrase('url-camera.check-url', 'Check the URL.');
  return /digest/i.test(challenge) && !/basic/i.test(challenge)
    ? phrase('url-camera.digest', 'It asks for Digest authentication: allow Basic in its settings.')
    : phrase('url-camera.check-login', 'Check the user and the password.');
}
