import { expect, test } from 'vitest';
import { z } from 'zod';
import { fieldProblems } from './errors.ts';

test.each([
  [z.string().max(100), 'x'.repeat(101), 'May have at most 100 characters'],
  [z.string().min(1), '', 'Must not be empty'],
  [z.number().positive(), 0, 'Must be more than 0'],
  [z.number().max(5), 6, 'Must be at most 5'],
  [z.int(), 1.5, 'Must be a whole number'],
  [z.number(), 'bright', 'Must be a number'],
  [z.number(), undefined, 'Must be given'],
  [z.enum(['all', 'none']), 'some', 'Must be one of all, none'],
  [z.array(z.int()).max(2), [1, 2, 3], 'May have at most 2 entries'],
  [z.string().regex(/^a+$/), 'b', 'Is not in a form that is allowed here'],
  [z.union([z.int(), z.boolean()]), 'b', 'Is not in a form that is allowed here'],
  [z.record(z.string().max(2), z.int()), { abc: 1 }, 'May have at most 2 characters'],
  [z.string().min(1, 'Enter a name'), '', 'Enter a name'],
])('a refused value is explained in plain words: %#', (schema, value, message) => {
  const { error } = z.object({ field: schema }).safeParse({ field: value });
  expect(fieldProblems(error)).toMatchObject([{ message }]);
});
