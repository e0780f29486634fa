import { expect, test } from 'vitest';
import { paceOf } from './pace.ts';

test.for([
  ['Line1', 'trigger'],
  ['Freerun', null],
  ['FixedRate', null],
])('with its trigger on and the source %s, a camera waits for: %s', ([source, waiting]) => {
  const features = [
    { name: 'TriggerMode[FrameStart]', value: 'On' },
    { name: 'TriggerSource[FrameStart]', value: source },
  ];
  expect(paceOf(features, { transferMs: 0 }).waiting).toBe(waiting);
});
