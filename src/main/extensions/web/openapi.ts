import { z } from '../../sdk.ts';
import { type Call, ErrorBody, httpRouteOf } from '../../unstable.ts';

export type Fields = Record<string, { type?: string } | undefined>;

/** A schema that stands alone, with the recursion of "any JSON" written as "anything". */
function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): Record<string, unknown> {
  const text = JSON.stringify(z.toJSONSchema(schema, { io, unrepresentable: 'any' }));
  return JSON.parse(text, (key, value) =>
    key === '$schema' || key === '$defs' || key === '$ref' ? undefined : value,
  );
}

export function inputFields(call: Call): { properties: Fields; required: string[] } {
  return { properties: {}, required: [], ...jsonSchema(call.input, 'input') };
}

function operation(name: string, call: Call): object {
  const { method, path } = httpRouteOf(call);
  const { properties, required } = inputFields(call);
  const inPath = (field: string): boolean => path.split('/').includes(`:${field}`);
  const hasBody = method !== 'GET' && method !== 'DELETE';
  const { parameters = [], body = [] } = Object.groupBy(Object.entries(properties), ([field]) =>
    hasBody && !inPath(field) ? 'body' : 'parameters',
  );
  const bodySchema = {
    type: 'object',
    properties: Object.fromEntries(body),
    required: required.filter((field) => !inPath(field)),
  };
  const json = (schema: object): object => ({ 'application/json': { schema } });

  return {
    operationId: name,
    summary: call.summary,
    description: `Least role: ${call.role}. Over WebSocket this is the method \`${name}\`.`,
    tags: [name.includes(' ') ? path.split('/')[2] : name.split('.')[0]],
    parameters: parameters.map(([field, schema]) => ({
      name: field,
      in: inPath(field) ? 'path' : 'query',
      required: required.includes(field),
      schema,
    })),
    ...(body.length > 0 && { requestBody: { content: json(bodySchema) } }),
    responses: {
      200: {
        description: 'Done',
        content: call.produces ? { [call.produces]: {} } : json(jsonSchema(call.output, 'output')),
      },
      default: {
        description: 'Refused or failed',
        content: json({ $ref: '#/components/schemas/Error' }),
      },
    },
  };
}

export function openApiDocument(calls: { name: string; call: Call }[], version: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const { name, call } of calls) {
    const { method, path } = httpRouteOf(call);
    const template = path.replaceAll(/:(\w+)/g, '{$1}');
    paths[template] = { ...paths[template], [method.toLowerCase()]: operation(name, call) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Sightline', version },
    paths,
    security: [{ token: [] }, {}],
    components: {
      schemas: { Error: jsonSchema(ErrorBody, 'output') },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
