import type { WebSocket } from 'ws';
import { Emitter } from '../../../shared/emitter.ts';
import type { Link, LinkMessage } from '../../../shared/link.ts';

const MAX_UNSENT_BYTES = 64 * 1024 * 1024;
const MESSAGE_TOO_BIG = 1009;
const HEARTBEAT_MS = 15_000;

/**
 * A link over a WebSocket that is open or still connecting. It is cut when the peer stops reading
 * or answering, which `onStall` hears, so that a dead client costs no memory.
 */
export function socketLink(socket: WebSocket, onStall?: () => void, mostBytes = Infinity): Link {
  const messages = new Emitter<LinkMessage>();
  const closed = new Emitter();
  const early: LinkMessage[] = [];
  let answered = true;

  const cut = (): void => {
    onStall?.();
    socket.terminate();
  };
  const heartbeat = setInterval(() => {
    if (!answered) return cut();
    answered = false;
    if (socket.readyState === socket.OPEN) socket.ping();
  }, HEARTBEAT_MS).unref();

  socket.on('pong', () => {
    answered = true;
  });
  socket.on('open', () => {
    for (const message of early.splice(0)) socket.send(message);
  });
  socket.on('message', (data: Buffer, isBinary) => {
    if (data.length > mostBytes) socket.close(MESSAGE_TOO_BIG);
    else messages.emit(isBinary ? data : String(data));
  });
  // An error is always followed by `close`.
  socket.on('error', () => undefined);
  socket.on('close', () => {
    clearInterval(heartbeat);
    closed.emit();
  });

  return {
    send(message) {
      if (socket.readyState === socket.CONNECTING) early.push(message);
      if (socket.readyState !== socket.OPEN) return;
      if (socket.bufferedAmount > MAX_UNSENT_BYTES) cut();
      else socket.send(message);
    },
    onMessage: (listener) => messages.on(listener),
    onClose: (listener) => closed.on(listener),
    close: () => socket.close(),
  };
}
