import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { readFile, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';
import type { Link } from '../../../shared/link.ts';
import { writeDurably } from '../files/durable.ts';
import { isDiskFault } from '../store/faults.ts';
import type { Connections } from './connections.ts';
import { socketLink } from './socket-link.ts';

/*
 * The command line's way into a running station. It is apart from the web server, which may be
 * unable to listen. The key is in a file that only the station's user can read, so a caller gains
 * nothing that opening the store would not give.
 */

const addressFile = (dataFolder: string): string => join(dataFolder, 'station.control');

const RETRY_MS = 2000;

/** For a disk that was full at the start. */
async function retry(work: () => Promise<void>, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    try {
      await delay(RETRY_MS, null, { signal });
      return await work();
    } catch {
      // It is still full, or the station is stopping.
    }
  }
}

/** Returns the way to stop listening. */
export async function listenForCommands(
  dataFolder: string,
  connections: Connections,
): Promise<() => Promise<void>> {
  const key = randomBytes(32).toString('hex');
  const server = new WebSocketServer({
    host: '127.0.0.1',
    port: 0,
    verifyClient: ({ req }: { req: IncomingMessage }) => {
      const given = Buffer.from(req.headers.authorization ?? '');
      return given.length === key.length && timingSafeEqual(given, Buffer.from(key));
    },
  });
  server.on('connection', (socket) => {
    connections.accept('calls', socketLink(socket), { via: 'cli', local: true });
  });
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const announce = (): Promise<void> =>
    writeDurably(addressFile(dataFolder), JSON.stringify({ port, key }), 0o600);
  const stopping = new AbortController();
  let retries: Promise<void> | undefined;
  await announce().catch((error: unknown) => {
    if (!isDiskFault(error)) throw error;
    retries = retry(announce, stopping.signal);
  });

  return async () => {
    stopping.abort();
    await retries;
    await rm(addressFile(dataFolder), { force: true });
    for (const socket of server.clients) socket.terminate();
    await new Promise((resolve) => server.close(resolve));
  };
}

/** A link to the station that runs on this data folder, if one answers. */
export async function reachStation(dataFolder: string): Promise<Link | undefined> {
  try {
    const { port, key } = JSON.parse(await readFile(addressFile(dataFolder), 'utf8'));
    const socket = new WebSocket(`ws://127.0.0.1:${Number(port)}`, {
      headers: { authorization: key },
      handshakeTimeout: 5000,
    });
    await once(socket, 'open');
    return socketLink(socket);
  } catch {
    return undefined;
  }
}
