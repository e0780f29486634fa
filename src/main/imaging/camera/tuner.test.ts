import { expect, test } from 'vitest';
import { Tuner } from './tuner.ts';

test('news of some features has only those read again, and the others stay known', async () => {
  const values = { ExposureTime: 100, Gamma: 1, 'BalanceRatio[Red]': 1 };
  const asked = [];
  const tuner = new Tuner({
    read(names) {
      asked.push(names);
      const features = [...new Set(['ExposureTime', ...names])]
        .filter((name) => name in values)
        .map((name) => ({ name, title: name, type: 'float', value: values[name] }));
      return { features, commands: [], unavailable: names.filter((name) => !(name in values)) };
    },
  });
  await tuner.apply(Object.entries({ Gamma: 1, 'BalanceRatio[Red]': 1, Hue: 0 }), () => undefined);
  Object.assign(values, { ExposureTime: 200, 'BalanceRatio[Red]': 2 });
  await tuner.read(['BalanceRatio[Red]']);

  expect(asked.at(-1)).toEqual(['BalanceRatio[Red]']);
  const { features, unavailable } = tuner.reading;
  expect(features.map(({ name, value }) => [name, value])).toEqual(Object.entries(values));
  expect(unavailable).toEqual(['Hue']);
});
