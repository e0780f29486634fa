import { type Json, phrase, StationError, z } from '../../sdk.ts';
import {
  type ContentFile,
  decodeText,
  fieldProblems,
  LanguageCode,
  parseDocument,
  phraseOfProblems,
  withParents,
} from '../../unstable.ts';

const PAGE_ENDING = /\.tpl\.toml$/i;
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}_ -]{0,99}$/u;

export interface PageFile extends ContentFile {
  name: string;
  lang: string | null;
}

const Table = z.record(z.string(), z.custom<Json>()).default({});
const Content = z.strictObject({
  template_name: z.string('Name a template, such as "page"'),
  values: Table,
  metadata: Table,
});
export type Content = z.output<typeof Content>;

export function pathOf(name: string, lang: string): string {
  if (NAME.test(name)) return `${lang}_${name}.tpl.toml`;
  throw new StationError('invalid_input', "A page's name has letters, digits, spaces, - and _.");
}

/** What stands before the first `_` is a language if there is one of that code. */
export function asPage(file: ContentFile): PageFile[] {
  if (!PAGE_ENDING.test(file.path)) return [];
  const stem = file.path.replace(PAGE_ENDING, '');
  const [, prefix, rest = ''] = /^([^_]+)_(.+)$/.exec(stem) ?? [];
  const [lang = null] = Intl.DateTimeFormat.supportedLocalesOf(
    LanguageCode.safeParse(prefix).data ?? [],
  );
  const name = lang ? rest : stem;
  return NAME.test(name) ? [{ ...file, name, lang }] : [];
}

/** Of two files of one name and language, the later is taken. */
export function lookUp(pages: PageFile[], name: string, languages: string[]): PageFile | undefined {
  const named = pages.filter((page) => page.name === name.normalize());
  return [...languages.flatMap(withParents), null]
    .map((lang) => named.findLast((page) => page.lang === lang))
    .find(Boolean);
}

export function parsePage(saved: Uint8Array, shownAs: string): Content {
  const text = decodeText(saved, shownAs);
  const { data, error } = Content.safeParse(parseDocument(text, 'toml', shownAs));
  if (data) return data;
  const problems = fieldProblems(error);
  const line = lineOf(text, problems[0]?.path ?? '');
  throw new StationError(
    'parse_failed',
    phrase('pages.invalid', '{name}, line {line}: {problems}.', {
      name: shownAs,
      line,
      problems: phraseOfProblems(problems),
    }),
  );
}

function lineOf(text: string, key: string): number {
  const at = text.split('\n').findIndex((line) => /^[\s[]*([\w-]+)/.exec(line)?.[1] === key);
  return Math.max(at, 0) + 1;
}
