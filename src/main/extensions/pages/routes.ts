import { phrase, type StationBuilder, StationError } from '../../sdk.ts';
import {
  LanguageCode,
  pagePolicy,
  type RawRequest,
  type RawResponse,
  type RawRoute,
  RawRoutes,
  whenChanged,
} from '../../unstable.ts';
import { Library } from './library.ts';

const needs = { library: Library };

async function servePage({ params, query, call }: RawRequest): Promise<RawResponse> {
  const lang = query.get('lang') || undefined;
  if (lang && !LanguageCode.safeParse(lang).success)
    throw new StationError(
      'invalid_input',
      phrase('pages.invalid-language', 'Give lang as de or pt-BR.'),
    );
  const reload = query.get('reload') === 'true';
  const page = await call('pages.get', { name: params['*'] ?? '', lang, reload });
  const headers = { 'content-security-policy': pagePolicy };
  return { type: 'text/html; charset=utf-8', headers, body: page.html };
}

export function addPageRoutes(station: StationBuilder): void {
  station.contribute(RawRoutes, {
    // The second has one colon, written twice.
    create: (): RawRoute[] =>
      (['GET /page/*', 'GET /page::*'] as const).map((http) => ({
        http,
        role: 'viewer',
        handle: servePage,
      })),
  });
  station.implement('pages.get', {
    needs,
    handle({ library, input }) {
      if (input.reload) library.clear();
      return library.render(input);
    },
    watch: ({ library, input }, changed) => whenChanged(() => library.fingerprint(input), changed),
  });
  station.implement('pages.config', {
    needs,
    handle: ({ library, input }) => library.config(input),
  });
  station.implement('pages.exists', {
    needs,
    handle: async ({ library, input }) => ({
      exists: (await library.list(input.lang)).some(({ name }) => name === input.name.normalize()),
    }),
  });
  station.implement('pages.list', {
    needs,
    handle: async ({ library, input }) =>
      (await library.list(input.lang)).map((page) => ({ ...page, source_path: page.shownAs })),
  });
  station.implement('pages.languages', {
    needs,
    handle: async ({ library }) => ({
      default: library.defaultLanguage,
      languages: [...new Set((await library.pages()).flatMap(({ lang }) => lang ?? []))].sort(),
    }),
  });
  station.implement('pages.stats', { needs, handle: ({ library }) => library.stats() });
  station.implement('pages.health', {
    needs,
    async handle({ library }) {
      const problems = await library.preload(await library.pages());
      return { status: problems.length > 0 ? 'degraded' : 'ok', problems } as const;
    },
  });
  station.implement('pages.clearCache', { needs, handle: ({ library }) => library.clear() });
  station.implement('pages.reload', {
    needs,
    async handle({ library, input }) {
      library.clear();
      const pages = await library.list(input.lang);
      return { loaded: pages.length, problems: await library.preload(pages) };
    },
  });
}
