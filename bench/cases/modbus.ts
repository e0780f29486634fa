// What the link adds to a part: the PLC's wait, less the time that its image and its tools took.
import { ServedStation } from '../../e2e/station.ts';
import { setCamera, startWithPlc } from '../line.ts';
import { compared, percentile, type Row, reported } from '../measure.ts';

const [WARM_UP, PARTS] = [50, 500];

export async function measure(): Promise<Row[]> {
  const station = new ServedStation();
  try {
    const plc = await startWithPlc(station);
    await setCamera(station, 'flange', { trigger_mode: 'On' });
    const parts = [];
    while (parts.length < WARM_UP + PARTS) parts.push(await plc.inspect(parts.length + 1));
    await plc.close();

    const [waits, cycles, added]: [number[], number[], number[]] = [[], [], []];
    for (const { resultId, milliseconds } of parts.slice(WARM_UP)) {
      const { cycleMs } = await station.api('GET', `/results/${resultId}`);
      waits.push(milliseconds);
      cycles.push(cycleMs);
      added.push(milliseconds - cycleMs);
    }
    const slowest: [number, number] = [percentile(waits, 0.99), percentile(cycles, 0.99)];
    const name = 'Modbus trigger to result valid, 99th percentile';
    return [
      compared(name, slowest, 'ms', 'at most 5 ms more', () => slowest[0] - slowest[1] <= 5),
      reported('Modbus, added to each part, 99th percentile', percentile(added, 0.99), 'ms', 5),
    ];
  } finally {
    await station.remove();
  }
}
