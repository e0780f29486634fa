import { expect, test } from 'vitest';
import { lineOf, standingOf } from '../bench/accuracy/figure.ts';
import { measureOf, subjects } from '../bench/accuracy/subjects.ts';
import { sharedData } from './outside.ts';

test.for(subjects())(
  'the quick figures of %s hold on real photographs',
  { timeout: 120_000 },
  async (subject, { skip }) => {
    sharedData('images', skip);
    const measure = await measureOf(subject);
    const figures = await measure({ quick: true });
    const standing = (wanted) => figures.filter((figure) => standingOf(figure) === wanted);

    for (const figure of standing('missed')) console.warn(`${subject}: ${lineOf(figure)}`);
    expect(standing('failed').map(lineOf)).toEqual([]);
    expect(standing('no target').length, 'No figure has a target').toBeLessThan(figures.length);
  },
);

test.for([
  [{ value: 0.96, atLeast: 0.96 }, 'met'],
  [{ value: 0.95, atLeast: 0.96 }, 'failed'],
  [{ value: 0.95, atLeast: 0.96, heldAt: 0.95 }, 'missed'],
  [{ value: 0.94, atLeast: 0.96, heldAt: 0.95 }, 'failed'],
  [{ value: 45, atMost: 40, heldAt: 45 }, 'missed'],
  [{ value: 46, atMost: 40, heldAt: 45 }, 'failed'],
  [{ value: Number.NaN, atMost: 40 }, 'failed'],
  [{ value: 3 }, 'no target'],
])('the figure %j stands as %s', ([figure, standing]) => {
  expect(standingOf(figure)).toBe(standing);
});

test('a figure that is held below its target is shown as missed', () => {
  expect(lineOf({ what: 'Found', value: 0.9, atLeast: 0.95, heldAt: 0.9 })).toBe(
    'MISSED  Found: 0.9 (target: at least 0.95; held at 0.9)',
  );
});
