import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { IClientOptions, MqttClient } from 'mqtt';
import {
  type Json,
  type Phrase,
  phrase,
  phraseOfError,
  reasonOf,
  StationError,
} from '../../../sdk.ts';
import { isObject } from './messages.ts';
import type { MqttSettings } from './options.ts';

const RETRY_MS = 1000;
const CONNECT_MS = 5000;
/** No message of ours is larger. */
const LARGEST_MESSAGE = 4 * 2 ** 20;

/** One level of a topic, in which `/`, `+` and `#` would mean something. */
export function levelOf(name: string): string {
  return name.replace(/[%/+#\p{Cc}]/gu, encodeURIComponent);
}

export function nameIn(level: string): string {
  return level.replace(/(%[\dA-F]{2})+/g, (codes) =>
    Buffer.from(codes.replaceAll('%', ''), 'hex').toString(),
  );
}

export function topicOf(station: string, ...levels: string[]): string {
  return ['sightline', ...[station, ...levels].map(levelOf)].join('/');
}

/** Undefined for anything but a JSON object. */
export function objectIn(payload: Buffer): Record<string, Json> | undefined {
  try {
    const value: unknown = payload.length <= LARGEST_MESSAGE && JSON.parse(payload.toString());
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function addressOf(url: string): string {
  const { protocol, host } = new URL(url);
  return `${protocol}//${host}`;
}

export const unreachable = (reason: Phrase): Phrase =>
  phrase('fleet.broker-unreachable', 'The broker cannot be reached. {reason}', { reason });

interface Rules {
  settings: MqttSettings;
  dataFolder: string;
  signal: AbortSignal;
  /** Asked for each connection. */
  options(): IClientOptions;
  /** `closed` aborts when this connection has ended. */
  onConnect(client: MqttClient, closed: AbortSignal): void;
  onDown(reason: Phrase): void;
  /** The last words before a clean end. */
  farewell?(client: MqttClient): void;
}

/** Resolves with the reason once the connection has ended. */
async function connectOnce({
  settings,
  dataFolder,
  signal,
  options,
  onConnect,
  farewell,
}: Rules): Promise<Phrase> {
  const { url = '', username, password, tls, keepalive_seconds: keepalive } = settings;
  const read = (key: keyof typeof tls): Promise<Buffer> | undefined =>
    tls[key] === undefined
      ? undefined
      : readFile(resolve(dataFolder, tls[key])).catch((error: unknown) => {
          throw new StationError(
            'unavailable',
            phrase('mqtt.tls-unreadable', 'mqtt.tls.{key} cannot be read: {reason}', {
              key,
              reason: phraseOfError(error),
            }),
          );
        });
  const files = {
    ca: await read('ca_file'),
    cert: await read('cert_file'),
    key: await read('key_file'),
  };
  const { default: mqtt } = await import('mqtt');
  signal.throwIfAborted();
  // Each connection has a client of its own, so that nothing is sent again behind the outbox's back.
  const client = mqtt.connect(url, {
    ...files,
    keepalive,
    reconnectPeriod: 0,
    connectTimeout: CONNECT_MS,
    queueQoSZero: false,
    ...(username !== undefined && { username, password }),
    ...options(),
  });
  const closed = new AbortController();
  const end = (): void => {
    if (client.connected) farewell?.(client);
    client.end(!client.connected);
    // A broker that has fallen silent would never acknowledge what is under way.
    setTimeout(() => client.stream.destroy(), RETRY_MS).unref();
  };
  signal.addEventListener('abort', end, { signal: closed.signal });
  let reason = phrase('mqtt.closed', 'The broker closed the connection.');
  client.on('error', (error) => {
    reason = phraseOfError(reasonOf(error) || (error as NodeJS.ErrnoException).code);
  });
  client.once('connect', () => onConnect(client, closed.signal));
  await new Promise<void>((done) => client.once('close', done));
  closed.abort();
  client.end(true);
  return reason;
}

/** Stays connected until the signal aborts. */
export async function keepConnected(rules: Rules): Promise<void> {
  const { signal, onDown } = rules;
  while (!signal.aborted) {
    const reason = await connectOnce(rules).catch(phraseOfError);
    if (!signal.aborted) onDown(reason);
    await delay(RETRY_MS, null, { signal }).catch(() => undefined);
  }
}
