import { join } from 'node:path';
import type { SecureContextOptions } from 'node:tls';
import fastifyStatic from '@fastify/static';
import fastifyWebsocket from '@fastify/websocket';
import fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import { phrase, StationError } from '../../sdk.ts';
import { channels, httpStatusOf, policyFor, socketLink } from '../../unstable.ts';
import { addApiPage } from './api-page.ts';
import { peerOf, tokenOf } from './clients.ts';
import { refuseForeign } from './guard.ts';
import { addCallRoutes } from './http-calls.ts';
import type { ServerParts } from './parts.ts';
import { addRawRoutes } from './raw-routes.ts';
import type { WebSettings } from './settings.ts';

/** What Pilatus takes in one message of an import. */
const LEAST_MESSAGE_LIMIT = 2 ** 24;

export async function buildServer(
  parts: ServerParts,
  https?: SecureContextOptions,
): Promise<FastifyInstance> {
  const { settings, dispatcher, connections, environment, log } = parts;
  const refuse = (error: FastifyError | StationError, reply: FastifyReply): FastifyReply => {
    const known = error instanceof StationError ? error : fromFastify(error, settings);
    if (known.code === 'unauthorized') reply.header('www-authenticate', 'Bearer');
    return reply.status(httpStatusOf[known.code]).type('application/json').send(known.toBody());
  };
  const app = fastify({
    ...({ https } as object),
    bodyLimit: settings.body_limit,
    forceCloseConnections: true,
    frameworkErrors: (error, _, reply) => refuse(error, reply),
  });
  app.setErrorHandler((error: FastifyError, _, reply) => refuse(error, reply));
  app.setNotFoundHandler(({ method }) => {
    throw new StationError(
      'not_found',
      phrase('web.unknown-route', 'Nothing answers {method} here. /api/docs lists the API.', {
        method,
      }),
    );
  });

  // Many clients name JSON even when they send no body.
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('application/json', { parseAs: 'string' }, (request, body, done) =>
    body === '' ? done(null, undefined) : parseJson(request, String(body), done),
  );

  let stalledClients = 0;
  await app.register(fastifyWebsocket, {
    options: { maxPayload: Math.max(settings.body_limit, LEAST_MESSAGE_LIMIT) },
    preClose() {
      // A polite close would wait for clients that have hung.
      for (const socket of app.websocketServer.clients) socket.terminate();
      app.websocketServer.close();
    },
  });
  app.addHook('onRequest', async (request, reply) => {
    reply.headers({
      'content-security-policy': policyFor(request.url),
      'cross-origin-resource-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
    });
    refuseForeign(request.headers, settings);
    // Here a bad token can still be told to a WebSocket's client by the status.
    if (request.ws) connections.identify(peerOf(request), tokenOf(request));
  });
  for (const channel of channels) {
    app.get(`/api/v1/${channel}`, { websocket: true }, (socket, request) => {
      const onStall = (): void =>
        log.warn({ stalledClients: ++stalledClients }, 'A client stopped reading and was cut off');
      const link = socketLink(socket, onStall, settings.body_limit);
      connections.accept(channel, link, peerOf(request), tokenOf(request));
    });
  }

  addCallRoutes(app, dispatcher, connections);
  await app.register(async (scope) =>
    addRawRoutes(scope, parts, (error) => fromFastify(error, settings)),
  );
  addApiPage(app, dispatcher, environment);
  await app.register(fastifyStatic, { root: join(environment.packageFolder, 'out/renderer') });
  return app;
}

function fromFastify(error: FastifyError, { body_limit }: WebSettings): StationError {
  const status = error.statusCode ?? 500;
  if (status === 413) {
    return new StationError(
      'too_large',
      phrase('web.body-too-large', 'The body exceeds web.body_limit, {limit} bytes.', {
        limit: body_limit,
      }),
    );
  }
  if (status === 415) {
    return new StationError(
      'invalid_input',
      phrase('web.not-json', 'Send the body as Content-Type: application/json.'),
    );
  }
  return new StationError(status < 500 ? 'invalid_input' : 'internal', error.message);
}
