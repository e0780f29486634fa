import { expect, test } from 'vitest';
import { afterTaking, continuedStep, NO_HISTORY, withStep } from './history.ts';

test('a drag is one step, which a pause, another field or an undo ends', () => {
  const dragging = withStep(NO_HISTORY, 'a', { field: 'gain', time: 100 });
  expect(continuedStep(dragging, 'gain', 200)).toBe('a');
  expect(withStep(dragging, 'a').undo).toEqual(['a']);
  expect(continuedStep(dragging, 'gain', 2000)).toBeUndefined();
  expect(continuedStep(dragging, 'width', 200)).toBeUndefined();
  const undone = afterTaking(withStep(dragging, 'b', dragging.last), 'undo', 'b');
  expect(continuedStep(undone, 'gain', 200)).toBeUndefined();
});

test('a new change after an undo ends the redo', () => {
  const undone = afterTaking(withStep(withStep(NO_HISTORY, 'a'), 'b'), 'undo', 'b');
  expect(undone).toEqual({ undo: ['a'], redo: ['b'] });
  expect(afterTaking(undone, 'redo', 'b')).toEqual({ undo: ['a', 'b'], redo: [] });
  expect(withStep(undone, 'c')).toEqual({ undo: ['a', 'c'], redo: [] });
});
