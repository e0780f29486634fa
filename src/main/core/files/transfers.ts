import { randomUUID } from 'node:crypto';
import { appendFile, mkdir, open, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import {
  type Download,
  MAX_TRANSFER_BYTES,
  PIECE_BYTES,
} from '../../../shared/contract/transfers.ts';
import { StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { Environment } from '../environment.ts';
import type { StationBuilder } from '../extension.ts';
import { token } from '../services/token.ts';
import { Serial } from '../timing.ts';
import { expectRoom } from './disk.ts';

interface Transfer {
  /** As the user knows it. It is no part of `path`. */
  name: string;
  path: string;
  size: number;
  received: number;
  writes: Serial;
  expiry: NodeJS.Timeout;
}

const KEEP_MS = 3_600_000;
const MOST_TRANSFERS = 64;

/** Files on their way to or from a client. None outlasts the station. */
export class FileTransfers {
  readonly #folder: string;
  readonly #open = new Map<string, Transfer>();

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, 'transfers');
  }

  /** Returns the id for `write`. */
  async begin(name: string, size: number): Promise<string> {
    if (size > MAX_TRANSFER_BYTES) {
      throw new StationError(
        'too_large',
        phrase('transfer.too-large', '{name} is over {limit} GiB.', {
          name,
          limit: MAX_TRANSFER_BYTES / 2 ** 30,
        }),
      );
    }
    if (this.#open.size >= MOST_TRANSFERS) {
      throw new StationError(
        'busy',
        phrase('transfer.too-many', '{count} files are in transfer. Try again later.', {
          count: MOST_TRANSFERS,
        }),
      );
    }
    await mkdir(this.#folder, { recursive: true });
    await expectRoom(this.#folder, size);
    const id = randomUUID();
    const path = join(this.#folder, id);
    await appendFile(path, '', { mode: 0o600 });
    const expiry = setTimeout(() => void this.end(id).catch(() => undefined), KEEP_MS).unref();
    this.#open.set(id, { name, path, size, received: 0, writes: new Serial(), expiry });
    return id;
  }

  write(id: string, offset: number, piece: Uint8Array): Promise<void> {
    return this.#find(id).writes.run(async () => {
      const transfer = this.#find(id);
      const { name, path, size, received } = transfer;
      if (offset !== received || offset + piece.length > size) {
        const text = phrase(
          'transfer.out-of-order',
          '{received} of the {size} bytes of {name} have come. Send what follows.',
          { received, size, name },
        );
        throw new StationError('invalid_input', text);
      }
      await appendFile(path, piece);
      transfer.received += piece.length;
    });
  }

  /** A whole upload. It is the same object each time. */
  get(id: string): Readonly<{ name: string; path: string; size: number }> {
    const transfer = this.#find(id);
    const { name, size, received } = transfer;
    if (received === size) return transfer;
    throw new StationError(
      'conflict',
      phrase('transfer.incomplete', 'Only {received} of the {size} bytes of {name} came.', {
        received,
        size,
        name,
      }),
    );
  }

  /** Makes a download of what `produce` writes to the path that it is given. */
  async offer(name: string, produce: (path: string) => Promise<unknown>): Promise<Download> {
    const id = await this.begin(name, 0);
    try {
      const transfer = this.#find(id);
      await produce(transfer.path);
      const { size } = await stat(transfer.path);
      Object.assign(transfer, { size, received: size });
      return { id, name, size };
    } catch (error) {
      await this.end(id);
      throw error;
    }
  }

  async read(id: string, position: number): Promise<Uint8Array<ArrayBuffer>> {
    await using file = await open(this.get(id).path);
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(PIECE_BYTES), position });
    return buffer.subarray(0, bytesRead);
  }

  async end(id: string): Promise<void> {
    const transfer = this.#open.get(id);
    if (!transfer) return;
    this.#open.delete(id);
    clearTimeout(transfer.expiry);
    await transfer.writes.run(() => rm(transfer.path, { force: true }));
  }

  async endAll(): Promise<void> {
    await Promise.all([...this.#open.keys()].map((id) => this.end(id)));
    await rm(this.#folder, { recursive: true, force: true });
  }

  #find(id: string): Transfer {
    const transfer = this.#open.get(id);
    if (!transfer)
      throw new StationError(
        'not_found',
        phrase('transfer.gone', 'The file is no longer here. Start again.'),
      );
    transfer.expiry.refresh();
    return transfer;
  }
}

export const Transfers = token<FileTransfers>('Transfers');

export function addTransfers(station: StationBuilder): void {
  station.service(Transfers, {
    needs: { environment: Environment },
    async create({ environment }) {
      const transfers = new FileTransfers(environment.dataFolder);
      // A station that was killed has left its files behind.
      await transfers.endAll();
      return transfers;
    },
    dispose: (transfers) => transfers.endAll(),
  });
  const needs = { transfers: Transfers };
  station.implement('transfers.begin', {
    needs,
    handle: async ({ transfers, input }) => ({ id: await transfers.begin(input.name, input.size) }),
  });
  station.implement('transfers.write', {
    needs,
    handle: ({ transfers, input: { id, offset, data } }) =>
      transfers.write(id, offset, Buffer.from(data, 'base64')),
  });
  station.implement('transfers.read', {
    needs,
    handle: ({ transfers, input }) => transfers.read(input.id, input.offset),
  });
  station.implement('transfers.end', {
    needs,
    handle: ({ transfers, input }) => transfers.end(input.id),
  });
}
