import { createJSONRPCErrorResponse, JSONRPCServer } from 'json-rpc-2.0';
import { z } from 'zod';
import { StationError } from '../../../shared/errors.ts';
import type { Link } from '../../../shared/link.ts';
import { phrase } from '../../../shared/phrase.ts';
import { rpcMethods, STATION_ERROR, type WatchUpdate } from '../../../shared/rpc.ts';
import type { Caller } from './caller.ts';
import type { CallDispatcher } from './dispatcher.ts';

const MAX_WATCHES = 256;
const MAX_OPEN_CALLS = 256;

const Unwatch = z.object({ id: z.int() });
const Watch = Unwatch.extend({ method: z.string(), params: z.unknown().optional() });

/** Serves the calls channel, JSON-RPC 2.0, on one link until it closes. */
export function serveCalls(dispatcher: CallDispatcher, link: Link, caller: Caller): void {
  const server = new JSONRPCServer({ errorListener: () => undefined });
  const closed = new AbortController();
  const watches = new Map<number, AbortController>();
  let openCalls = 0;

  server.mapErrorToJSONRPCErrorResponse = (id, error) => {
    const body = StationError.from(error).toBody();
    return createJSONRPCErrorResponse(id, STATION_ERROR, body.message, body);
  };

  for (const { name } of dispatcher.list()) {
    server.addMethod(name, async (params: unknown) => {
      if (openCalls >= MAX_OPEN_CALLS) {
        throw new StationError(
          'busy',
          phrase('call.too-many-open', '{limit} calls are open on this connection.', {
            limit: MAX_OPEN_CALLS,
          }),
        );
      }
      openCalls++;
      try {
        return toWire(await dispatcher.call(name, params, caller, closed.signal));
      } finally {
        openCalls--;
      }
    });
  }

  const unwatch = (id: number): void => {
    watches.get(id)?.abort();
    watches.delete(id);
  };
  server.addMethod(rpcMethods.ping, () => null);
  server.addMethod(rpcMethods.unwatch, (params: unknown) => unwatch(parse(Unwatch, params).id));
  server.addMethod(rpcMethods.watch, async (request: unknown) => {
    const { id, method, params } = parse(Watch, request);
    unwatch(id);
    if (watches.size >= MAX_WATCHES) {
      throw new StationError(
        'busy',
        phrase('call.too-many-watches', 'A connection may hold {limit} watches.', {
          limit: MAX_WATCHES,
        }),
      );
    }
    const watch = new AbortController();
    watches.set(id, watch);
    let lastSent = '';
    try {
      await dispatcher.watch(method, params, caller, watch.signal, (outcome) => {
        const update: WatchUpdate =
          'error' in outcome
            ? { id, error: outcome.error.toBody() }
            : { id, result: toWire(outcome.result) };
        const text = JSON.stringify({ jsonrpc: '2.0', method: rpcMethods.update, params: update });
        if (text !== lastSent) link.send(text);
        lastSent = text;
      });
    } catch (error) {
      if (watches.get(id) === watch) unwatch(id);
      throw error;
    }
  });

  link.onMessage(async (message) => {
    const text = typeof message === 'string' ? message : new TextDecoder().decode(message);
    try {
      const response = await server.receiveJSON(text);
      if (response) link.send(JSON.stringify(response));
    } catch {
      // The library throws on a few things that are JSON but no request, such as `[null]`.
      link.send(JSON.stringify(createJSONRPCErrorResponse(null, -32_600, 'Invalid Request')));
    }
  });
  link.onClose(() => {
    closed.abort();
    for (const id of [...watches.keys()]) unwatch(id);
  });
}

function parse<T>(schema: z.ZodType<T>, params: unknown): T {
  const { data, error } = schema.safeParse(params);
  if (error) throw new StationError('invalid_input', z.prettifyError(error));
  return data;
}

function toWire(result: unknown): unknown {
  return result instanceof Uint8Array ? Buffer.from(result).toString('base64') : result;
}
