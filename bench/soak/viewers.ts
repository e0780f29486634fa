import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { ServedStation } from '../../e2e/station.ts';
import { decodePacket } from '../../src/shared/frames.ts';

/** In turn: one that keeps up, one that freezes and takes a snapshot, and one that stops reading. */
const MANNERS = ['follows', 'snaps', 'stalls'] as const;

/** One viewer, from its coming to its going. Returns how many frames it got. */
export async function view(station: ServedStation, number: number): Promise<number> {
  const manner = MANNERS[number % MANNERS.length];
  const { devices } = await station.api('GET', '/station');
  const cameras = devices.filter(({ kind }: { kind: string }) => kind === 'camera');
  const socket = new WebSocket(`${station.url.replace('http', 'ws')}/api/v1/frames`);
  const send = (message: object): void => socket.send(JSON.stringify(message));
  let frames = 0;
  socket.on('message', (packet: Buffer) => {
    const { header } = decodePacket(packet);
    if (header.kind !== 'frame') return;
    frames++;
    send({ op: 'credit', view: header.view });
  });
  await once(socket, 'open');
  for (const [view, { id }] of cameras.entries()) {
    const size = { width: 300 + ((number * 97) % 600), height: 700 };
    send({ op: 'view', view, deviceId: id, region: null, ...size, results: {} });
  }
  await sleep(1500);
  if (manner === 'snaps') {
    send({ op: 'freeze', view: 0, frozen: true });
    send({ op: 'snapshot', view: 0 });
  } else if (manner === 'stalls') {
    socket.pause();
    for (let credit = 0; credit < 8; credit++) send({ op: 'credit', view: cameras.length - 1 });
  }
  await sleep(manner === 'stalls' ? 9000 : 2500);
  // Half of them go without a word.
  if (number % 2 || manner === 'stalls') socket.terminate();
  else socket.close();
  return frames;
}
