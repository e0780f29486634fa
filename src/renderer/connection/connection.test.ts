import { expect, onTestFinished, test, vi } from 'vitest';
import { connect, useConnection } from './connection.ts';
import { linkOver } from './links.ts';

/** A station that accepts every link, and answers only while `answering` is set. */
function connectToStation() {
  vi.useFakeTimers();
  const station = { answering: true, links: [] };
  const stop = connect(async (channel) => {
    const { link, receive } = linkOver({
      send(text) {
        const answer = JSON.stringify({ jsonrpc: '2.0', id: JSON.parse(text).id, result: null });
        if (station.answering) queueMicrotask(() => receive(answer));
      },
      close: () => station.links.splice(station.links.indexOf(entry), 1),
    });
    const entry = { channel, link };
    station.links.push(entry);
    return link;
  });
  onTestFinished(() => {
    stop();
    vi.useRealTimers();
  });
  return station;
}

test('a station that falls silent is lost, and found again once it answers', async () => {
  const station = connectToStation();
  await vi.advanceTimersByTimeAsync(60_000);
  expect(useConnection.getState().lostAt).toBeNull();

  station.answering = false;
  await vi.advanceTimersByTimeAsync(7000);
  const lost = useConnection.getState();
  expect(lost).toEqual({ client: null, frames: null, lostAt: expect.any(Number) });
  await vi.advanceTimersByTimeAsync(60_000);
  expect(useConnection.getState()).toEqual(lost);

  station.answering = true;
  await vi.advanceTimersByTimeAsync(2000);
  expect(useConnection.getState().lostAt).toBeNull();
  expect(station.links.map(({ channel }) => channel)).toEqual(['calls', 'frames']);
});

test('the frames link comes back by itself and leaves the calls alone', async () => {
  const station = connectToStation();
  await vi.advanceTimersByTimeAsync(100);
  const { client, frames } = useConnection.getState();
  frames.close();
  expect(useConnection.getState().frames).toBeNull();
  await vi.advanceTimersByTimeAsync(2000);
  expect(useConnection.getState().client).toBe(client);
  expect(useConnection.getState().frames).toBe(station.links[1].link);
});
