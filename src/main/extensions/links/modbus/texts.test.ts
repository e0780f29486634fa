import { once } from 'node:events';
import { Socket } from 'node:net';
import { client } from 'jsmodbus';
import { expect, onTestFinished, test } from 'vitest';
import { startModbus } from './modbus.fixture.ts';

test('a PLC sends a text with its part, and gets each text that was read', async () => {
  const cell = await startModbus();
  const tools = { one: { type: 'wayward' }, two: { type: 'wayward', name: 'Second', position: 1 } };
  await cell.set('tools', tools);
  await cell.set('timeout_ms', 60_000);
  const plc = await cell.plc();
  const socket = new Socket();
  const modbus = new client.TCP(socket);
  onTestFinished(() => socket.destroy());
  await once(socket.connect(cell.socket), 'connect');
  const read = async (first, count) =>
    (await modbus.readInputRegisters(first, count)).response.body.valuesAsBuffer;

  await modbus.writeMultipleRegisters(16, Buffer.from('Größe7\0\0old!'));
  for (const [partId, length] of [10, 0, 225].entries()) {
    await modbus.writeSingleRegister(6, length);
    expect(await plc.inspect(partId)).toMatchObject({ code: '=150' });
  }
  const { results } = await cell.call('results.list');
  expect(results.map(({ sentText }) => sentText)).toEqual([undefined, undefined, 'Größe7']);

  expect((await read(256, 1)).readUInt16BE()).toBe(2);
  const texts = await Promise.all([272, 302, 332].map((first) => read(first, 4)));
  expect(texts.map(String)).toEqual(['\0\x04=150\0\0', '\0\x04=150\0\0', '\0'.repeat(8)]);
});
