import { inputParam, z } from '../../../../sdk.ts';
import { isDateFormat } from './dates.ts';

/** The params that go with `expect`. */
export const Expectation = z.object({
  input: inputParam('text').optional().meta({ title: 'Text of another tool' }),
  date_format: z
    .string()
    .max(40)
    .refine(
      isDateFormat,
      'Write it with YYYY, YY, Y, MMM, MM, M, DDD, DD, D or WW, and no other letters',
    )
    .default('DD/MM/YYYY')
    .meta({
      title: 'Date format',
      description:
        'YYYY or YY is the year, MM or MMM the month, DD the day, DDD the day of the year, WW the week.',
    }),
  date_months: z.int().min(-1200).max(1200).default(0).meta({ title: 'Months from today' }),
  date_days: z.int().min(-36_500).max(36_500).default(0).meta({ title: 'Days from today' }),
  date_grace_minutes: z.int().min(0).max(720).default(10).meta({
    title: 'Grace around midnight',
    unit: 'min',
    description: 'For so long before and after midnight, the dates of both days pass.',
  }),
  spaces_count: z.boolean().default(false).meta({ title: 'Spaces count' }),
});
export type ExpectationParams = z.output<typeof Expectation> & { expect?: string | undefined };
