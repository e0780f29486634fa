// Measures each row beside its peer: npm run bench [-- --json] [NAME...]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { reasonOf } from '../src/shared/errors.ts';
import type { Row } from './measure.ts';

const CASES = [
  'live-view',
  'gige',
  'features',
  'switch',
  'pixels',
  'modbus',
  'throughput',
  'runtime',
  'scale',
  'footprint',
];

const { values, positionals } = parseArgs({
  options: { json: { type: 'boolean' } },
  allowPositionals: true,
});
if (positionals.some((name) => !CASES.includes(name))) {
  console.error(`The benchmarks are: ${CASES.join(', ')}.`);
  process.exit(2);
}

const rounded = (value: number | null): number | null => value && Number(value.toPrecision(3));
const rows: Row[] = [];
let failures = 0;
console.error(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : CASES) {
  console.error(`Measuring ${name}…`);
  try {
    rows.push(...(await (await import(`./cases/${name}.ts`)).measure()));
  } catch (error) {
    console.error(`${name} could not be measured: ${reasonOf(error)}`);
    failures++;
  }
}
const shown = rows.map(({ name, ours, peer, unit, ratio, target, met }) => ({
  name,
  ours: rounded(ours),
  peer: rounded(peer),
  unit,
  ratio: rounded(ratio),
  target,
  met,
}));
if (values.json) console.log(JSON.stringify(shown, null, 2));
else console.table(Object.fromEntries(shown.map(({ name, ...row }) => [name, row])));
// A miss is a result. Only what could not be measured is a failure.
process.stdout.write('', () => process.exit(failures > 0 ? 1 : 0));
