import { z } from 'zod';
import { call, NoInput } from './call.ts';

function isKnownForm(code: string): boolean {
  try {
    return Intl.getCanonicalLocales(code).length > 0;
  } catch {
    return false;
  }
}

/** A tag of BCP 47, such as `de` or `pt-BR`, in its usual spelling. */
export const LanguageCode = z
  .string()
  .refine((code) => /^[a-z]{2,3}(-[a-z\d]{2,8}){0,2}$/i.test(code) && isKnownForm(code), {
    message: 'Give a language as de or pt-BR',
    abort: true,
  })
  .overwrite((code) => Intl.getCanonicalLocales(code)[0] ?? code);

/** `de-AT`, then `de`. */
export function withParents(code: string): string[] {
  const parts = code.split('-');
  return parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('-'));
}

export const Language = z.object({
  /** The texts of the screens, by their dotted keys. */
  screens: z.record(z.string(), z.string()),
  /** The station's own texts, by their English wording. */
  texts: z.record(z.string(), z.string()),
  /** Reasons, alarms and errors, by their keys. */
  phrases: z.record(z.string(), z.string()).default({}),
  /**
   * Of the entries that a plant's or an extension's file has given. Others have the rank 0. A text
   * that matches a phrase's English is used in place of its translation if it has the higher rank.
   */
  ranks: z
    .object({ texts: z.record(z.string(), z.number()), phrases: z.record(z.string(), z.number()) })
    .default({ texts: {}, phrases: {} }),
});
export type Language = z.infer<typeof Language>;

export const languageCalls = {
  'languages.list': call({
    summary: "List the languages of the screens, and the station's own",
    role: 'anyone',
    http: 'GET /api/v1/languages',
    input: NoInput,
    output: z.object({ default: z.string(), codes: z.array(z.string()) }),
  }),
  'languages.get': call({
    summary: 'Get the translations into a language',
    role: 'anyone',
    http: 'GET /api/v1/languages/:code',
    input: z.strictObject({ code: LanguageCode }),
    output: Language,
  }),
};
