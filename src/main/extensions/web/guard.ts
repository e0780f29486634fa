import type { IncomingHttpHeaders } from 'node:http';
import { isIPv4 } from 'node:net';
import { StationError } from '../../sdk.ts';

export function isLoopback(address: string): boolean {
  const plain = address.replace(/^::ffff:/, '');
  return plain === '::1' || (isIPv4(plain) && plain.startsWith('127.'));
}

/**
 * Keeps web pages from driving the cell. A page elsewhere shows itself by its `Origin`; one that
 * has pointed its own name at this machine shows itself by the `Host`.
 */
export function refuseForeign({ host = '', origin }: IncomingHttpHeaders): void {
  const [, bracketed, plain] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host) ?? [];
  const name = (bracketed ?? plain ?? '').toLowerCase();
  if (name !== 'localhost' && !isLoopback(name)) {
    throw new StationError('forbidden', 'This station does not answer to that host name.');
  }
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
    throw new StationError('forbidden', 'Pages from elsewhere may not use this station.');
  }
}
