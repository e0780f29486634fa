import { z } from 'zod';
import { LanguageCode } from '../../shared/contract/languages.ts';
import { defineOptions } from './options/definition.ts';

export const StationOptions = defineOptions(
  'station',
  z.strictObject({
    name: z.string().min(1).default('Sightline'),
    /** Of a panel on which nobody has chosen one, and of a page that lacks the one asked for. */
    language: LanguageCode.default('en'),
  }),
  { ifUnreadable: {} },
);
