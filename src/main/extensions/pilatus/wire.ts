import { AsyncLocalStorage } from 'node:async_hooks';
import { reasonOf, StationError, z } from '../../sdk.ts';
import {
  type Call,
  DeviceId,
  decodeText,
  ExactJson,
  type PilatusEdit,
  type RawRequest,
  type RawResponse,
  type RawRoute,
} from '../../unstable.ts';

type Handle = Extract<RawRoute, { http: string }>['handle'];

/** The `key` of the request under way, which `/recipe/stream` sends for its change. */
export const transactionKey = new AsyncLocalStorage<string | undefined>();

/** A refusal with a status that no error code of ours has. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Of a recipe route. Pilatus answers 400 to all its refusals. */
const RECIPE_REFUSALS = /^(not_found|conflict|unknown_device|activation_failed|decryption_failed)$/;

export function route(http: Call['http'], role: Call['role'], handle: Handle): RawRoute {
  const [method, path] = http.split(' ');
  const isRecipeRoute = /^\/recipe\/(?!file\/)/.test(path ?? '');
  return {
    http: `${method} /api${path}` as Call['http'],
    role,
    async handle(request) {
      try {
        const key = checked(z.guid().optional(), request.query.get('key') ?? undefined, 400);
        return await transactionKey.run(key, () => handle(request));
      } catch (error) {
        if (error instanceof Refusal) return { status: error.status, body: error.message };
        const { code, message } = StationError.from(error);
        if (code === 'not_found' || (isRecipeRoute && RECIPE_REFUSALS.test(code)))
          return { status: 400, body: message };
        throw error;
      }
    },
  };
}

export function checked<T>(schema: z.ZodType<T>, value: unknown, status: number): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new Refusal(status, z.prettifyError(error));
  return data;
}

export function jsonBody<T>(
  { headers, body }: RawRequest,
  schema: z.ZodType<T>,
): { value: T; exact: ExactJson } {
  if (!/^application\/(.+\+)?json\b/i.test(headers['content-type'] ?? '')) {
    throw new Refusal(415, 'Send the body as Content-Type: application/json.');
  }
  const { value, exact } = ExactJson.parse(decodeText(body, 'The body'), 'The body');
  return { value: checked(schema, value, 422), exact };
}

export function json(value: unknown): RawResponse {
  return jsonText(JSON.stringify(value));
}

export function jsonText(body: string): RawResponse {
  return { type: 'application/json', body };
}

/** `name` must be fit for a header as it is. */
export function attachment(name: string, body: RawResponse['body']): RawResponse {
  return {
    type: 'application/octet-stream',
    headers: { 'content-disposition': `attachment; filename="${name}"` },
    body,
  };
}

export function deviceIdIn(text: string | undefined): string {
  const { data, error } = DeviceId.safeParse(text);
  if (error) throw new StationError('invalid_input', `The device id is no UUID: ${reasonOf(text)}`);
  return data;
}

export function editOf({ params, caller }: RawRequest, deviceId = params.device_id): PilatusEdit {
  return { deviceId: deviceIdIn(deviceId), recipeId: params.id, author: caller.user };
}
