import { z } from 'zod';
import { call, Done } from './call.ts';

/** Files travel in pieces, so that any size fits every transport and can show its progress. */
export const PIECE_BYTES = 2 ** 20;
export const MAX_TRANSFER_BYTES = 9 * 2 ** 30;

export const TransferId = z.uuid();
const OneTransfer = z.strictObject({ id: TransferId });
const offset = z.int().min(0);

/** A file that waits on the station to be read with `transfers.read`. */
export const Download = z.object({ id: z.string(), name: z.string(), size: z.int() });
export type Download = z.infer<typeof Download>;

export const transferCalls = {
  'transfers.begin': call({
    summary: 'Begin the upload of a file. It is kept until it has not been used for an hour',
    role: 'engineer',
    http: 'POST /api/v1/transfers',
    audited: false,
    input: z.strictObject({ name: z.string().min(1).max(255), size: z.int().min(0) }),
    output: z.object({ id: z.string() }),
  }),
  'transfers.write': call({
    summary: 'Send the next piece of an upload, as Base64',
    role: 'engineer',
    http: 'PUT /api/v1/transfers/:id',
    audited: false,
    input: OneTransfer.extend({ offset, data: z.string() }),
    output: Done,
  }),
  'transfers.read': call({
    summary: 'Get up to 1 MiB of a download',
    role: 'engineer',
    http: 'GET /api/v1/transfers/:id',
    input: OneTransfer.extend({ offset: offset.default(0) }),
    output: z.instanceof(Uint8Array),
    produces: 'application/octet-stream',
  }),
  'transfers.end': call({
    summary: 'Let go of an upload or a download, finished or not',
    role: 'engineer',
    http: 'DELETE /api/v1/transfers/:id',
    audited: false,
    input: OneTransfer,
    output: Done,
  }),
};
