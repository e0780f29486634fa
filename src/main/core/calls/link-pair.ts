import { Emitter } from '../../../shared/emitter.ts';
import type { Link, LinkMessage } from '../../../shared/link.ts';

/** Both ends of a link within one process. */
export function linkPair(): [Link, Link] {
  const closed = new Emitter();
  let open = true;
  const end = (incoming: Emitter<LinkMessage>, outgoing: Emitter<LinkMessage>): Link => ({
    send: (message) => queueMicrotask(() => open && outgoing.emit(message)),
    onMessage: (listener) => incoming.on(listener),
    onClose: (listener) => closed.on(listener),
    close() {
      if (!open) return;
      open = false;
      closed.emit();
    },
  });
  const [a, b] = [new Emitter<LinkMessage>(), new Emitter<LinkMessage>()];
  return [end(a, b), end(b, a)];
}
