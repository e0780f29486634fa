import { ipcMain, type MessagePortMain } from 'electron';
import { Emitter } from '../../shared/emitter.ts';
import { channels, type Link, type LinkMessage, portHandshake } from '../../shared/link.ts';
import { pageUrl } from './pages.ts';
import type { Startup } from './startup.ts';

/** A port copies the whole buffer behind a view, and cannot carry a shared one. */
function portable(message: LinkMessage): LinkMessage {
  if (typeof message === 'string') return message;
  const whole =
    message.buffer instanceof ArrayBuffer && message.length === message.buffer.byteLength;
  return whole ? message : new Uint8Array(message);
}

function portLink(port: MessagePortMain): Link {
  const messages = new Emitter<LinkMessage>();
  const closed = new Emitter();
  let open = true;
  const end = (): void => {
    if (!open) return;
    open = false;
    port.close();
    closed.emit();
  };
  port.on('message', ({ data }) => {
    if (typeof data === 'string') messages.emit(data);
    else end();
  });
  port.on('close', end);
  return {
    send: (message) => void (open && port.postMessage(portable(message))),
    onMessage: (listener) => messages.on(listener),
    onClose: (listener) => closed.on(listener),
    close() {
      if (open) port.postMessage(null);
      end();
    },
  };
}

/** Takes the ports that the preload sends, from our own page only. */
export function servePorts(startup: Startup): void {
  ipcMain.on(portHandshake.request, ({ ports: [port], senderFrame }, asked: unknown) => {
    const channel = channels.find((known) => known === asked);
    const { backend } = startup;
    if (!port) return;
    if (!backend || !channel || !senderFrame?.url.startsWith(pageUrl)) return port.close();
    backend.accept(channel, portLink(port));
    port.start();
  });
}
