import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { WebSocket } from 'ws';
import { phrase, StationError } from '../../sdk.ts';
import {
  authorize,
  httpStatusOf,
  type RawRequest,
  type RawRoute,
  socketLink,
} from '../../unstable.ts';
import { peerOf, tokenOf } from './clients.ts';
import type { ServerParts } from './parts.ts';

const RIGHTS_CHECK_MS = 1000;

function open(
  route: RawRoute,
  http: FastifyRequest,
  ended: AbortController,
  parts: ServerParts,
): RawRequest {
  const { connections, dispatcher, audit } = parts;
  const identify = (): RawRequest['caller'] => connections.identify(peerOf(http), tokenOf(http));
  const caller = identify();
  const { user, role, via, address } = caller;
  try {
    authorize(route, caller);
  } catch (error) {
    const action = 'http' in route ? route.http : route.socket;
    if (http.method !== 'GET')
      audit.record({ action, user, role, via, address, outcome: 'refused' });
    throw error;
  }
  // A stream must not outlast the token that opened it.
  const check = setInterval(() => {
    try {
      authorize(route, identify());
    } catch {
      ended.abort();
    }
  }, RIGHTS_CHECK_MS).unref();
  const { signal } = ended;
  signal.addEventListener('abort', () => clearInterval(check));
  return {
    params: http.params as Record<string, string>,
    query: new URL(http.url, 'http://station').searchParams,
    headers: http.headers,
    body: (http.body as Buffer | undefined) ?? Buffer.alloc(0),
    caller,
    signal,
    call: (name, input) => dispatcher.call(name, input, identify(), signal) as never,
    audit: (action, details) => audit.record({ action, user, role, via, address, ...details }),
  };
}

function mount(app: FastifyInstance, route: RawRoute, parts: ServerParts): void {
  if ('socket' in route) {
    const accepted = new WeakMap<FastifyRequest, (socket: WebSocket) => void>();
    const preHandler = async (http: FastifyRequest): Promise<void> => {
      const ended = new AbortController();
      if (!http.ws)
        throw new StationError('invalid_input', phrase('web.needs-socket', 'This is a WebSocket.'));
      http.socket.once('close', () => ended.abort());
      const serve = route.accept(open(route, http, ended, parts));
      accepted.set(http, (socket) => {
        // Only for its watch on clients that have hung.
        socketLink(socket);
        ended.signal.addEventListener('abort', () => socket.close());
        serve(socket);
      });
    };
    app.get(route.socket, { websocket: true, preHandler }, (socket, http) =>
      accepted.get(http)?.(socket),
    );
    return;
  }
  const [method = '', url = ''] = route.http.split(' ');
  app.route({
    method,
    url,
    async handler(http, reply) {
      const ended = new AbortController();
      reply.raw.once('close', () => ended.abort());
      const answer = await route.handle(open(route, http, ended, parts));
      const {
        status = 200,
        type = 'text/plain; charset=utf-8',
        headers = {},
        body = '',
      } = answer ?? {};
      return reply
        .status(status)
        .type(type)
        .headers({ 'cache-control': 'no-store', ...headers })
        .send(body);
    },
  });
}

/** For a scope of their own, in which bodies are not parsed and errors are plain text. */
export function addRawRoutes(
  app: FastifyInstance,
  parts: ServerParts,
  explain: (error: FastifyError) => StationError,
): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  app.setErrorHandler((thrown: FastifyError, _, reply: FastifyReply) => {
    const { code, message } = thrown instanceof StationError ? thrown : explain(thrown);
    if (code === 'unauthorized') reply.header('www-authenticate', 'Bearer');
    return reply.status(httpStatusOf[code]).type('text/plain; charset=utf-8').send(message);
  });
  for (const route of parts.rawRoutes.flat()) mount(app, route, parts);
}
