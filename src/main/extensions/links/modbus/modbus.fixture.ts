import { onTestFinished } from 'vitest';
import { Plc } from '../../../cli/plc.ts';
import { startLinked } from '../../../line/line.fixture.ts';
import modbus from './index.ts';

/** A cell with a Modbus server on a free port. `cell.plc()` connects a PLC to it. */
export async function startModbus(settings = {}, options = {}) {
  const flags = { modbus: { socket: '127.0.0.1:0', ...settings } };
  const cell = await startLinked(modbus, flags, options);
  cell.socket = { host: '127.0.0.1', port: Number((await cell.link()).address.split(':')[1]) };
  cell.plc = async (options) => {
    const plc = new Plc(options);
    onTestFinished(() => plc.close());
    await plc.connect(cell.socket);
    return plc;
  };
  return cell;
}
