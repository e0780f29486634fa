import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameIds } from './frame-ids.ts';

test('frames that never came are counted once, also where the ids start again', () => {
  const fates = fc.array(fc.constantFrom('whole', 'damaged', 'missed'), { maxLength: 60 });
  fc.assert(
    fc.property(fc.integer({ min: 65_480, max: 65_535 }), fates, (first, between) => {
      const ids = new FrameIds();
      const counted = ['whole', ...between, 'whole'].map((fate, at) => {
        if (fate === 'missed') return 0;
        return ids.note(fate === 'whole' ? ((first - 1 + at) % 65_535) + 1 : null);
      });
      expect(counted.reduce((a, b) => a + b)).toBe(between.filter((f) => f === 'missed').length);
    }),
  );
});

test.for([
  ['a frame that was overtaken', [500, 502, 300, 503], [0, 1, 0, 0]],
  ['a camera that counts anew by itself', [500, 1, 2, 4], [0, 0, 0, 1]],
  ['a new stream that counts on', [500, 'start', 503], [0, 2]],
  ['a new stream that counts from 1', [40_000, 'start', 1, 'start', 1, 2], [0, 0, 0, 0]],
  ['a new stream whose first frame is lost', [500, 'start', 2], [0, 1]],
  ['long ids', [65_535, 65_536, 65_538], [0, 0, 1]],
])('no frames are invented for %s', ([, events, missed]) => {
  const ids = new FrameIds();
  const counts = events.map((id) => (id === 'start' ? ids.streamStarts() : ids.note(id)));
  expect(counts.filter((count) => count !== undefined)).toEqual(missed);
});
