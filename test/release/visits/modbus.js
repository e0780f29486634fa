// A PLC that knows the registers by their numbers alone, as docs/plc.md gave them.
import { once } from 'node:events';
import { connect } from 'node:net';
import jsmodbus from 'jsmodbus';
import { plate } from '../plates.js';
import { until } from '../product.js';
import { copyData, keyed } from './records.js';

const [ENABLE, TRIGGER, RESULT_ACK, CHANGE_RECIPE, CLEAR_ERROR] = [1, 2, 4, 8, 16];
const [TRIGGER_READY, MISSED, RESULT_VALID, CHANGE_DONE, CHANGE_FAILED] = [2, 8, 16, 256, 512];

class Plc {
  /** The input registers after each step. */
  record = {};

  constructor(station, socket) {
    this.station = station;
    this.modbus = new jsmodbus.client.TCP(socket, 1, 30_000);
  }

  write(bits, { recipe = 0, partId = 0 } = {}) {
    return this.modbus.writeMultipleRegisters(0, [
      bits,
      recipe,
      0,
      0,
      partId >>> 16,
      partId & 0xffff,
    ]);
  }

  when(bit) {
    return until(`the status bit ${bit}`, async () => {
      const { response } = await this.modbus.readInputRegisters(0, 28);
      const words = [...response.body.valuesAsArray];
      return words[0] & bit && words;
    });
  }

  /** The heartbeat is left out, and the result id is replaced by what it names. */
  async note(step, bit) {
    const [status, recipe, , error, high, low, ...rest] = await this.when(bit);
    const id = high * 0x10000 + low;
    const stored = async () => {
      const { body } = await this.station.send(`GET /api/v1/results/${id}`);
      return body.id && { inspection: body.inspection, partId: body.partId, pass: body.pass };
    };
    const result = id === 0 ? null : await until(`the result ${id}`, stored);
    this.record[step] = { status, recipe, error, result, from6: rest.join(' ') };
  }

  async clear() {
    await this.write(ENABLE | CLEAR_ERROR);
    await this.write(ENABLE);
    await this.when(TRIGGER_READY);
  }

  async change(recipe, answer) {
    await this.write(ENABLE | CHANGE_RECIPE, { recipe });
    await this.when(answer);
    await this.note(`change to ${recipe}`, TRIGGER_READY);
    await this.clear();
  }

  async inspect(look, partId) {
    await this.station.ask('PUT /api/gate/scene', plate(look));
    await this.write(ENABLE | TRIGGER, { partId });
    await this.note(`part ${partId}, ${look}`, RESULT_VALID);
    await this.write(ENABLE | RESULT_ACK);
    await this.clear();
  }
}

export async function modbus(visit) {
  await copyData(visit, 'gate');
  await using station = await visit.product.serve({ SIGHTLINE_MODBUS__SOCKET: '127.0.0.1:0' });
  await station.signIn();
  await station.devicesRun();
  const { address } = keyed(await station.ask('GET /api/v1/links'), 'name').modbus;
  const socket = connect(Number(address.split(':')[1]), '127.0.0.1');
  const plc = new Plc(station, socket);
  try {
    await once(socket, 'connect');
    await plc.write(0);
    await plc.write(TRIGGER);
    await plc.note('trigger without enable', MISSED);
    await plc.clear();
    await plc.change(99, CHANGE_FAILED);
    await plc.change(1, CHANGE_DONE);
    for (const [at, look] of ['good', 'wide', 'absent', 'damaged'].entries())
      await plc.inspect(look, 70_001 + at);
    await plc.change(2, CHANGE_DONE);
    for (const [at, look] of ['good', 'dim', 'dim-and-wide'].entries())
      await plc.inspect(look, 80_001 + at);
  } finally {
    socket.destroy();
  }
  return plc.record;
}
