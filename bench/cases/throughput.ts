// How many parts a second the demo's flange manages when a PLC triggers whenever it may.
import { setTimeout as sleep } from 'node:timers/promises';
import { ServedStation } from '../../e2e/station.ts';
import type { Plc } from '../../src/main/cli/plc.ts';
import { setCamera, startWithPlc } from '../line.ts';
import { millisecondsOf, type Row, reported } from '../measure.ts';

const [WARM_UP, PARTS] = [50, 400];
const PLC_CYCLE_MS = 2;

/** Checks that each trigger has its result, in order. */
async function runParts(plc: Plc, count: number): Promise<void> {
  let [triggered, taken] = [0, 0];
  while (taken < count) {
    const { triggerReady, resultValid } = await plc.until('status', () => true);
    if (triggerReady && triggered < count) {
      await plc.write({ trigger: true, partId: ++triggered });
      await plc.write({ trigger: false });
    } else if (resultValid) {
      const { partId } = await plc.takeResult();
      if (partId !== ++taken) throw new Error(`Part ${taken} got the result of ${partId}.`);
    } else await sleep(PLC_CYCLE_MS);
  }
}

export async function measure(): Promise<Row[]> {
  const station = new ServedStation();
  try {
    const plc = await startWithPlc(station);
    await setCamera(station, 'flange', { trigger_mode: 'On' });
    await runParts(plc, WARM_UP);
    const milliseconds = await millisecondsOf(() => runParts(plc, PARTS));
    await plc.close();
    return [reported("The demo's flange over Modbus", (1000 * PARTS) / milliseconds, 'parts/s')];
  } finally {
    await station.remove();
  }
}
