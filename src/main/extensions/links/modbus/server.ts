import { once } from 'node:events';
import { type AddressInfo, BlockList, createServer, isIPv4, type Socket } from 'node:net';
import { plainAddress, type SocketAddress } from '../../../sdk.ts';
import { answer, frameLength, type RegisterBank } from './protocol.ts';

interface Rules {
  socket: SocketAddress;
  /** Addresses and subnets. Empty lets anyone in. */
  allowed: string[];
  bankFor(address: string): RegisterBank;
  count(counter: string): void;
}

const MOST_CLIENTS = 16;
/** A client that sends and never reads is cut off at this many bytes of replies. */
const MOST_UNSENT = 65_536;

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIPv4(address) ? 'ipv4' : 'ipv6');

function serve(client: Socket, bank: RegisterBank, count: Rules['count']): void {
  let pending: Buffer = Buffer.alloc(0);
  client.on('data', (chunk: Buffer) => {
    pending = Buffer.concat([pending, chunk]);
    for (;;) {
      const length = frameLength(pending);
      // There is no telling where the next frame would begin.
      if (length === null || client.writableLength > MOST_UNSENT) {
        count('malformed');
        return void client.destroy();
      }
      if (pending.length < length) return;
      const { reply, refused } = answer(pending.subarray(0, length), bank);
      if (refused) count('refusedRequests');
      client.write(reply);
      pending = pending.subarray(length);
    }
  });
}

/** Rejects if it cannot listen. */
export async function listen({
  socket,
  allowed,
  bankFor,
  count,
}: Rules): Promise<{ port: number; close(): void }> {
  const list = new BlockList();
  for (const [address = '', bits] of allowed.map((entry) => entry.split('/')))
    list.addSubnet(address, Number(bits ?? (isIPv4(address) ? 32 : 128)), familyOf(address));
  /** The longest silent first. */
  const clients = new Set<Socket>();
  const server = createServer(
    { noDelay: true, keepAlive: true, keepAliveInitialDelay: 10_000 },
    (client) => {
      const address = plainAddress(client.remoteAddress ?? '');
      client.on('error', () => undefined);
      if (allowed.length > 0 && !list.check(address, familyOf(address))) {
        count('refusedClients');
        return void client.destroy();
      }
      if (clients.size >= MOST_CLIENTS) {
        // One that has never spoken goes before the PLC does.
        const evicted =
          [...clients].find(({ bytesWritten }) => bytesWritten === 0) ?? [...clients][0];
        if (evicted) clients.delete(evicted.destroy());
      }
      clients.add(client);
      client.on('data', () => clients.delete(client) && clients.add(client));
      client.on('close', () => clients.delete(client));
      serve(client, bankFor(address), count);
    },
  );
  await once(server.listen(socket), 'listening');
  server.on('error', () => count('refusedClients'));
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      for (const client of clients) client.destroy();
    },
  };
}
