import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import type { Environment } from '../../sdk.ts';
import { type CallDispatcher, contentSecurityPolicy } from '../../unstable.ts';
import { openApiDocument } from './openapi.ts';

const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Sightline API</title>
<link rel="stylesheet" href="/api/docs/swagger-ui.css">
<div id="api"></div>
<script src="/api/docs/swagger-ui-bundle.js"></script>
<script src="/api/docs/start.js"></script>
</html>`;

const start = `SwaggerUIBundle({ url: '/api/openapi.json', dom_id: '#api', validatorUrl: null });`;

/** Swagger UI draws with inline styles and data URLs. */
const policy = contentSecurityPolicy
  .replace("style-src 'self'", "style-src 'self' 'unsafe-inline'")
  .replace("img-src 'self'", "img-src 'self' data:");

/** The OpenAPI document and a page for it, which loads nothing from elsewhere. */
export function addApiPage(
  app: FastifyInstance,
  dispatcher: CallDispatcher,
  { version, packageFolder }: Environment,
): void {
  app.get('/api/openapi.json', () => openApiDocument(dispatcher.list(), version));
  app.get('/api/docs', (_, reply) =>
    reply.type('text/html; charset=utf-8').header('content-security-policy', policy).send(page),
  );
  app.get('/api/docs/start.js', (_, reply) => reply.type('text/javascript').send(start));

  const { resolve } = createRequire(join(packageFolder, 'package.json'));
  const files = { 'swagger-ui.css': 'text/css', 'swagger-ui-bundle.js': 'text/javascript' };
  for (const [file, type] of Object.entries(files)) {
    app.get(`/api/docs/${file}`, (_, reply) =>
      reply
        .type(`${type}; charset=utf-8`)
        .send(createReadStream(resolve(`swagger-ui-dist/${file}`))),
    );
  }
}
