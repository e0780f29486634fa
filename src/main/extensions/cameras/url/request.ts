import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { type Phrase, phrase, StationError } from '../../../sdk.ts';
import { DigestChallenge } from './digest.ts';
import type { SignIn } from './sign-in.ts';
import { TidySocket } from './tidy-socket.ts';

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

/** Resolves with a 200 response. */
export async function openUrl(
  url: string,
  signIn: SignIn,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  let target = new URL(url);
  for (let redirects = 0; ; redirects++) {
    const response = await sendSignedIn(target, signIn, signal);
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

/** Makes the request once more if the camera answers with a Digest challenge. */
async function sendSignedIn(
  target: URL,
  signIn: SignIn,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const response = await send(target, signIn.headersFor(target), signal);
  const challenge = response.headers['www-authenticate'] ?? '';
  if (response.statusCode !== 401 || !signIn.learn(target, challenge)) return response;
  response.destroy();
  return send(target, signIn.headersFor(target), signal);
}

function connectTo({ protocol, hostname, port }: URL): Socket {
  const host = hostname.replace(/^\[(.*)\]$/, '$1');
  if (protocol === 'http:') return connect({ host, port: Number(port || 80), noDelay: true });
  return connectTls({ host, port: Number(port || 443), ...(!isIP(host) && { servername: host }) });
}

function send(
  target: URL,
  login: { authorization?: string },
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const { protocol, host, origin, pathname, search } = target;
  const get = protocol === 'https:' ? getHttps : getHttp;
  const options = {
    headers: { ...login, host, 'cache-control': 'no-cache, no-store', pragma: 'no-cache' },
    signal,
    // One connection for each request, since small cameras drop idle ones without a word.
    createConnection: () => new TidySocket(connectTo(target)),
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
  const isUnknown = challenge && !/basic/i.test(challenge) && !DigestChallenge.in(challenge);
  return isUnknown
    ? phrase(
        'url-camera.unknown-login',
        'It asks for a way to sign in that is not supported: allow Digest or Basic in its settings.',
      )
    : phrase('url-camera.check-login', 'Check the user and the password.');
}
