import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Call, HttpMethod } from '../../../shared/contract/call.ts';
import type { CallName, InputOf, OutputOf } from '../../../shared/contract/index.ts';
import { token } from '../services/token.ts';
import type { AuditDetails } from './audit.ts';
import type { Caller } from './caller.ts';

export interface RawRequest {
  /** A path that ends in `*` gives its rest under that name. */
  params: Record<string, string>;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: Buffer;
  caller: Caller;
  /** Aborts when the client has gone, or has lost the route's role. */
  signal: AbortSignal;
  /** Makes a call with the client's rights, which is audited as any other. */
  call<Name extends CallName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>>;
  /** For a change that the route makes itself. */
  audit(action: string, details: AuditDetails): void;
}

export interface RawResponse {
  status?: number;
  type?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array | Readable;
}

/**
 * A route whose wire format is somebody else's, and so no call of the contract. The web server
 * checks its role. An error that it throws is sent as plain text.
 */
export type RawRoute = { role: Call['role'] } & (
  | {
      http: `${HttpMethod} /${string}`;
      // biome-ignore lint/suspicious/noConfusingVoidType: it is the return type of a handler
      handle(request: RawRequest): RawResponse | void | Promise<RawResponse | void>;
    }
  | {
      socket: `/${string}`;
      /** Runs before the upgrade, which a throw refuses. */
      accept(request: RawRequest): (socket: WebSocket) => void;
    }
);

export const RawRoutes = token<RawRoute[]>('RawRoutes');

/** Contribute true where a station that falls back to loopback for want of accounts keeps its `allowed_hosts`. */
export const LoopbackFallback = token<boolean>('LoopbackFallback');
