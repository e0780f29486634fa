import { expect, test } from 'vitest';
import { run } from '../drawn.fixture.ts';
import { label, modulesOf, photographed } from './labels.fixture.ts';

const textsIn = async (image) =>
  ((await run('code', image, { symbology: '1d' })).reads ?? []).map(({ text }) => text);

test.for([
  ['code128', 'LOT-0001', 'LOT-0002'],
  ['code39', 'A100', 'A101'],
  ['ean13', '4006381333931', '4006381333948'],
])('two similar %s, one module above each other, are both read', async ([bcid, ...texts]) => {
  const [upper, lower] = texts.map((text) => modulesOf(bcid, text, { barHeight: 15 }));
  for (const more of [0, 1, 2]) {
    const rows = [...upper.slice(more), upper[0].map(() => 0), ...lower];
    for (const tilt of [0, 7])
      expect((await textsIn(photographed(rows, { size: 3, tilt }))).sort()).toEqual(texts);
  }
});

test.for([
  ['interleaved2of5', '15400141288763'],
  ['interleaved2of5', '30712345000010'],
  ['ean13', '4006381333931'],
])('%s %s with a scratch along its bars is not read as another text', async ([bcid, text]) => {
  const image = label(bcid, text, { size: 2, blur: 0.6 });
  const wrong = [];
  for (let left = 24; left < image.width - 24; left++) {
    const isScratched = (at) => at % image.width >= left && at % image.width < left + 3;
    const data = image.data.map((level, at) => (isScratched(at) ? 220 : level));
    for (const read of await textsIn({ ...image, data })) if (read !== text) wrong.push(read);
  }
  expect(wrong).toEqual([]);
});

test.for([
  ['interleaved2of5', '154001'],
  ['ean8', '96385074'],
])('a tall %s that a scratch parts is read once', async ([bcid, text]) => {
  const half = modulesOf(bcid, text, { barHeight: 40 });
  const blank = half[0].map(() => 0);
  for (const shorter of [0, 6]) {
    const rows = [...half, blank, blank, ...half.slice(shorter)];
    for (const tilt of [0, 12, 40]) {
      const image = photographed(rows, { tilt, noise: 3, blur: 0.6 });
      expect(await textsIn(image), `${tilt}°`).toEqual([text]);
    }
  }
});

test('a code is read though a scratch runs through its very middle', async () => {
  const half = modulesOf('ean8', '96385074', { barHeight: 33 });
  const blank = half[0].map(() => 0);
  for (const tilt of [0, 4, 8, 12, 16]) {
    const image = photographed([...half, blank, blank, ...half], { tilt, noise: 2, blur: 0.6 });
    expect(await textsIn(image), `${tilt}°`).toEqual(['96385074']);
  }
});
