import { expect, test } from 'vitest';
import { finding, startRecorder } from './recorder.fixture.ts';

const [tool] = finding('Top', 13).result.tools;
const withValue = (value) => [{ ...tool, measurements: [{ ...tool.measurements[0], value }] }];
const worded = (values) => ({ reasonPhrase: { key: 'own.reason', values, text: 'Too big: 13' } });
const endless = worded({});
endless.reasonPhrase.values.inner = endless.reasonPhrase;

test.for([
  ['a part id of 1.5', { partId: 1.5 }, 'partId', 13],
  ['a revision that is NaN', { revision: Number.NaN }, 'revision', 13],
  ['a cycle time that is a text', { cycleMs: 'slow' }, 'cycleMs', 13],
  ['a time that is none', { time: 'noon' }, 'time', 13],
  ['a code that JSON cannot hold', { code: 7n }, 'code', 13],
  ['a value that cannot be cloned', { tools: withValue(() => 1) }, 'value', null],
  ['a value that is NaN', { tools: withValue(Number.NaN) }, 'value', null],
  ['no tools', { tools: undefined }, 'tools', undefined],
  ['a phrase that contains itself', endless, '', 13],
  ['a phrase that only the writer refuses', worded({ size: 13, decimals: 200 }), 'digits', 13],
])(
  'a result with %s is stored as far as it can be, among others',
  async ([, bad, cause, value]) => {
    const station = await startRecorder();
    await Promise.all([
      station.part(),
      station.recorder.begin('box').finish([finding('Top', 13, bad), finding('Side', 11)]),
      station.part(),
    ]);
    await station.part();
    expect(await station.ids()).toEqual([5, 4, 2, 1]);
    const stored = await station.call('results.get', { id: 2 });
    expect(stored).toMatchObject({
      pass: false,
      reason: finding('Top', 13).result.reason,
      inspections: [{ id: 2 }, { id: 3 }],
    });
    expect(stored.tools[0]?.measurements[0].value).toBe(value);
    expect(await station.call('alarms.list')).toMatchObject([
      { kind: 'result-incomplete', message: expect.stringMatching(`^Result 2 .*${cause}`) },
    ]);
    expect((await station.call('results.period')).parts).toMatchObject([
      { total: 4, failed: 1, meanCycleMs: 5 },
    ]);
  },
);

test('a field that is not stored may hold anything', async () => {
  const station = await startRecorder();
  await station.recorder.begin('box').finish([finding('Top', 11, { own: () => 1 })]);
  expect([await station.ids(), await station.alarms()]).toEqual([[1], []]);
});
