import { expect, test } from 'vitest';
import { run } from '../drawn.fixture.ts';
import { randomLabels } from './labels.fixture.ts';

const SEED = Number(process.env.SIGHTLINE_TEST_SEED ?? 1);

test('none of 2,000 tilted, blurred, noisy and badly inked labels is read wrongly', async () => {
  const wrong = [];
  const outcomes = [];
  for (const { bcid, text, look, image } of randomLabels(SEED, 2000)) {
    const { reads = [] } = await run('code', image);
    const texts = reads.map((read) => read.text);
    if (texts.length > 1 || texts.some((other) => other !== text))
      wrong.push({ bcid, text, texts, look });
    outcomes.push({ bcid, isRight: texts[0] === text });
  }
  expect(wrong).toEqual([]);
  const shareRight = (some) => some.filter(({ isRight }) => isRight).length / some.length;
  expect(shareRight(outcomes)).toBeGreaterThan(0.85);
  for (const [bcid, own] of Map.groupBy(outcomes, ({ bcid }) => bcid))
    expect(shareRight(own), bcid).toBeGreaterThan(0.65);
}, 240_000);
