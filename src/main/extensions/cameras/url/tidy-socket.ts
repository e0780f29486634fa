import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';

/** Beyond Node's own limit, so that it is Node which refuses a head that never ends. */
const MOST_HEAD_BYTES = 64 * 1024;
const HEADER = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)$/s;

/** The status line, and of the others those that are headers. */
function tidied(head: string): string {
  const [status, ...lines] = head.replaceAll(/\r?\n[ \t]+/g, ' ').split(/\r?\n/);
  const headers = lines.flatMap((line) => {
    const [, name, value] = HEADER.exec(line) ?? [];
    return name ? `${name}:${value}` : [];
  });
  return [status, ...headers, '', ''].join('\r\n');
}

/**
 * The connection for one request. Cameras put lines among their headers that have no name, such as
 * a bare date, and Node's parser refuses the whole answer for one. They are left out here.
 */
export class TidySocket extends Duplex {
  readonly #socket: Socket;
  /** What has come of the head, until it has been passed on. */
  #head: Buffer | undefined = Buffer.alloc(0);

  constructor(socket: Socket) {
    super();
    this.#socket = socket;
    socket.on('data', (chunk: Buffer) => this.#take(chunk));
    socket.on('end', () => this.push(null));
    socket.on('error', (error) => this.destroy(error));
  }

  override _read(): void {
    this.#socket.resume();
  }

  override _write(chunk: Buffer, _encoding: string, done: (error?: Error | null) => void): void {
    this.#socket.write(chunk, done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#socket.destroy();
    done(error);
  }

  #take(chunk: Buffer): void {
    const ready = this.#head ? this.#addToHead(this.#head, chunk) : chunk;
    if (ready && !this.push(ready)) this.#socket.pause();
  }

  /** Returns all that has come, once the head is whole or is plainly none. */
  #addToHead(before: Buffer, chunk: Buffer): Buffer | undefined {
    const bytes = Buffer.concat([before, chunk]);
    const text = bytes.toString('latin1', 0, MOST_HEAD_BYTES);
    const end = /\r?\n\r?\n/.exec(text);
    const mayBeHttp = 'HTTP/'.startsWith(text.trimStart().slice(0, 5));
    const goesOn = !end && mayBeHttp && bytes.length < MOST_HEAD_BYTES;
    this.#head = goesOn ? bytes : undefined;
    if (goesOn) return undefined;
    if (!end || !mayBeHttp) return bytes;
    const head = Buffer.from(tidied(text.slice(0, end.index).trimStart()), 'latin1');
    return Buffer.concat([head, bytes.subarray(end.index + end[0].length)]);
  }
}
