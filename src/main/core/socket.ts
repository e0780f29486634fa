import { once } from 'node:events';
import { createServer, isIP, isIPv4 } from 'node:net';
import { z } from 'zod';

export interface SocketAddress {
  host: string;
  port: number;
}

/** A setting such as `127.0.0.1:8080` or `[::1]:502`. */
export const SocketSetting = z.string().transform((text, context): SocketAddress => {
  const [, bracketed, plain, digits] = /^(?:\[(.+)\]|([^:]+)):(\d{1,5})$/.exec(text.trim()) ?? [];
  const host = plain === 'localhost' ? '127.0.0.1' : (bracketed ?? plain ?? '');
  if (isIP(host) && Number(digits) <= 65_535) return { host, port: Number(digits) };
  context.addIssue({
    code: 'custom',
    message: 'Give an IP address and a port, as in 127.0.0.1:8080',
  });
  return z.NEVER;
});

export function socketText({ host, port }: SocketAddress): string {
  return `${isIPv4(host) ? host : `[${host}]`}:${port}`;
}

/** A server on `::` sees an IPv4 client as `::ffff:10.0.0.7`. */
export function plainAddress(address: string): string {
  return address.replace(/^::ffff:/, '');
}

export function isLoopback(address: string): boolean {
  const plain = plainAddress(address);
  return plain === '::1' || (isIPv4(plain) && plain.startsWith('127.'));
}

/** True if no server can listen there, since the address is none of this machine's. */
export async function lacksAddress(host: string): Promise<boolean> {
  const probe = createServer((client) => client.destroy()).listen({ host, port: 0 });
  try {
    await once(probe, 'listening');
    return false;
  } catch (error) {
    return ['EADDRNOTAVAIL', 'EAFNOSUPPORT'].includes((error as NodeJS.ErrnoException).code ?? '');
  } finally {
    probe.close();
  }
}
