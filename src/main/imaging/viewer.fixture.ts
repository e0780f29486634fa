import { expect } from 'vitest';
import { decodePacket } from '../../shared/frames.ts';

/** The viewer's end of a frames link. */
export function openViewer(link) {
  const packets = [];
  link.onMessage((message) => {
    const { header, payload } = decodePacket(message);
    packets.push({ ...header, payload });
  });
  const send = (message) => link.send(JSON.stringify(message));
  const next = async () => {
    await expect.poll(() => packets.length).toBeGreaterThan(0);
    return packets.shift();
  };
  return {
    link,
    packets,
    send,
    next,
    view(deviceId, request = {}) {
      send({ op: 'view', view: 1, deviceId, region: null, width: 4096, height: 4096, ...request });
    },
    credit: (view = 1) => send({ op: 'credit', view }),
  };
}
