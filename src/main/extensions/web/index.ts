import type { AddressInfo } from 'node:net';
import type { SecureContextOptions } from 'node:tls';
import {
  all,
  defineExtension,
  type Phrase,
  phrase,
  phraseOfError,
  type Resolved,
  reasonOf,
  StationError,
  token,
} from '../../sdk.ts';
import { isLoopback, LoopbackFallback, Notices } from '../../unstable.ts';
import { type ServerParts, serverNeeds } from './parts.ts';
import { buildServer } from './server.ts';
import { WebOptions } from './settings.ts';
import { loadTls } from './tls.ts';

export interface WebServer {
  url: string;
  close(): Promise<void>;
}

/** Listens once it is asked for. Asking rejects, with the reason, if it cannot. */
export const WebServer = token<WebServer>('WebServer');

const needs = {
  ...serverNeeds,
  options: WebOptions.fixed,
  notices: Notices,
  fallbacks: all(LoopbackFallback),
};

function allowedSettings({
  options,
  connections,
  notices,
  fallbacks,
}: Resolved<typeof needs>): ServerParts['settings'] {
  const { socket } = options.value;
  if (isLoopback(socket.host) || !connections.commissioning) return options.value;
  const text = `web.socket names ${socket.host}, but a station without accounts listens on loopback only.`;
  const advice = 'Add one with "sightline user add NAME --role technician"';
  if (!fallbacks.includes(true)) throw new StationError('forbidden', `${text} ${advice}.`);
  notices.raise('web-loopback', 'warning', `${text} ${advice}, then start it again.`);
  return { ...options.value, socket: { ...socket, host: '127.0.0.1' } };
}

async function listen(parts: ServerParts, https?: SecureContextOptions): Promise<WebServer> {
  const { host } = parts.settings.socket;
  const port = parts.settings.port ?? parts.settings.socket.port;
  const app = await buildServer(parts, https);
  try {
    await app.listen({ host, port });
  } catch (error) {
    await app.close();
    const inUse = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = inUse ? 'is in use by another program' : `cannot be used (${reasonOf(error)})`;
    const text = `Port ${port} on ${host} ${cause}. Choose another with --port or web.socket.`;
    throw new StationError('unavailable', text);
  }
  const bound = app.server.address() as AddressInfo;
  // No client can connect to "any address".
  const shown = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  const scheme = parts.settings.tls ? 'https' : 'http';
  const url = `${scheme}://${bound.family === 'IPv6' ? `[${shown}]` : shown}:${bound.port}`;
  parts.log.info({ url }, 'The web server is listening');
  return { url, close: () => app.close() };
}

/** A guard that cannot be put up keeps the network out, and the station runs for its own machine. */
async function serve(parts: Resolved<typeof needs>): Promise<WebServer> {
  const { options, connections, environment, notices } = parts;
  const { socket, tls } = options.value;
  let cause: Phrase | undefined = options.unreadable ?? connections.unreadableSetting;
  let https: SecureContextOptions | undefined;
  try {
    if (tls) https = await loadTls(tls, environment.dataFolder);
  } catch (error) {
    cause ??= phraseOfError(error);
  }
  if (!cause) return listen({ ...parts, settings: allowedSettings(parts) }, https);

  const text = phrase(
    'web.loopback-only',
    'The station can be reached from its own machine only, until this is mended and it is started again: {cause}',
    { cause },
  );
  notices.raise('web-loopback', 'error', text);
  const settings = {
    ...options.value,
    socket: isLoopback(socket.host) ? socket : { ...socket, host: '127.0.0.1' },
    // Such a name may be that of a proxy on this machine, which leads the network in.
    allowed_hosts: [],
    tls: https && tls,
  };
  return listen({ ...parts, settings }, https);
}

export default defineExtension('web', (station) => {
  station.options(WebOptions);
  station.service(WebServer, {
    needs,
    create: serve,
    dispose: (server) => server.close(),
  });
  station.hosted({
    name: 'The web server',
    needs: { server: WebServer },
    start: ({ server }) => server.close,
  });
});
