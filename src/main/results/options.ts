import { z } from 'zod';
import { defineOptions } from '../core/options/definition.ts';

export const ResultOptions = defineOptions(
  'results',
  z.strictObject({
    keep_days: z.number().positive().default(90),
    max_gb: z.number().positive().default(20),
    /** With less free on the disk, no image is stored. */
    min_free_mb: z.number().min(0).default(1000),
    /** The local times at which the counts begin anew. */
    shifts: z
      .array(z.string().regex(/^([01]?\d|2[0-3]):[0-5]\d$/, 'Write it as 06:00'))
      .default([]),
  }),
  // No result is deleted by a quota that nobody has set.
  { ifUnreadable: { keep_days: 36_500, max_gb: 1_000_000 } },
);
