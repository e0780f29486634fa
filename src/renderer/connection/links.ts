import { Emitter } from '../../shared/emitter.ts';
import { type Channel, type Link, type LinkMessage, portHandshake } from '../../shared/link.ts';

/** Gives null if the station cannot be reached. */
export type OpenLink = (channel: Channel) => Promise<Link | null>;

const OPEN_DEADLINE_MS = 5000;

export const openLink: OpenLink = (channel) =>
  location.protocol === portHandshake.protocol ? openPort(channel) : openSocket(channel);

interface Pipe {
  send(message: LinkMessage): void;
  close(): void;
}

/** Closes at once, without waiting for the other end: a silent station never answers. */
export function linkOver(pipe: Pipe): { link: Link; receive(message: LinkMessage): void } {
  const messages = new Emitter<LinkMessage>();
  const closing = new Emitter();
  let closed = false;
  const link: Link = {
    send(message) {
      if (!closed) pipe.send(message);
    },
    onMessage: (listener) => messages.on(listener),
    onClose: (listener) => closing.on(listener),
    close() {
      if (closed) return;
      closed = true;
      pipe.close();
      closing.emit();
    },
  };
  const receive = (message: LinkMessage): void => {
    if (!closed) messages.emit(message);
  };
  return { link, receive };
}

function openSocket(channel: Channel): Promise<Link | null> {
  const scheme = location.protocol === 'https:' ? 'wss' : 'ws';
  const socket = new WebSocket(`${scheme}://${location.host}/api/v1/${channel}`);
  socket.binaryType = 'arraybuffer';
  const { link, receive } = linkOver({
    send: (message) => socket.send(message as string | Uint8Array<ArrayBuffer>),
    close: () => socket.close(),
  });
  socket.onmessage = ({ data }) => receive(typeof data === 'string' ? data : new Uint8Array(data));
  socket.onclose = link.close;

  return new Promise((resolve) => {
    const deadline = setTimeout(link.close, OPEN_DEADLINE_MS);
    link.onClose(() => resolve(null));
    socket.onopen = () => {
      clearTimeout(deadline);
      resolve(link);
    };
  });
}

let nextPortId = 1;

function openPort(channel: Channel): Promise<Link | null> {
  const id = nextPortId++;
  return new Promise((resolve) => {
    const settle = (link: Link | null): void => {
      clearTimeout(deadline);
      window.removeEventListener('message', onReply);
      resolve(link);
    };
    const onReply = ({ source, data, ports: [port] }: MessageEvent): void => {
      if (source !== window || data?.type !== portHandshake.reply || data.id !== id) return;
      settle(port ? linkOverPort(port) : null);
    };
    const deadline = setTimeout(() => settle(null), OPEN_DEADLINE_MS);
    window.addEventListener('message', onReply);
    window.postMessage({ type: portHandshake.request, channel, id }, '*');
  });
}

function linkOverPort(port: MessagePort): Link {
  const { link, receive } = linkOver({
    send: (message) => port.postMessage(message),
    close() {
      port.postMessage(null);
      port.close();
    },
  });
  port.onmessage = ({ data }) => (data === null ? link.close() : receive(data));
  return link;
}
