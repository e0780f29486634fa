import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { descriptionFile, largeDescription } from '../../../../../test/descriptions.ts';
import { RESERVATION_MS, reserveFakeCamera } from '../../../../../test/fake-camera.ts';
import { start } from './station.fixture.ts';

beforeAll(reserveFakeCamera, RESERVATION_MS);

/** GigE Vision's request to read the register of who has control. */
const WHO_CONTROLS = Buffer.from('420100800004000100000a00', 'hex');

async function untilControlled() {
  const socket = createSocket('udp4');
  onTestFinished(() => socket.close());
  const isControlled = async () => {
    socket.send(WHO_CONTROLS, 3956, '127.0.0.1');
    const [answer] = await once(socket, 'message');
    return answer.readUInt32BE(8) !== 0;
  };
  await expect.poll(isControlled, { interval: 5 }).toBe(true);
}

test('a camera that dies during a listing is said not to answer, and no more', async ({ skip }) => {
  using file = descriptionFile(largeDescription(5000));
  const { client, fake } = await start(skip, { description: file.path }, { a: [] });
  const listing = client.call('cameras.examine', { camera: '127.0.0.1' }).catch((error) => error);
  await untilControlled();
  await fake.kill();
  expect((await listing).message).toMatch(
    /^The camera (does not answer|127.0.0.1 cannot be opened)\. Check its power and its cable\.$/,
  );
});
