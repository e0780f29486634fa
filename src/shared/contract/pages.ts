import { z } from 'zod';
import { call, Done, NoInput } from './call.ts';
import { LanguageCode } from './languages.ts';
import { ResultFilter } from './results.ts';

/** The station's language, unless given. */
const lang = LanguageCode.optional();
const OnePage = z.strictObject({ name: z.string(), lang });
const Time = z.iso.datetime({ offset: true });

const PageFile = z.object({
  name: z.string(),
  /** The language of the file that was found. Null for one that names none. */
  lang: z.string().nullable(),
  source_path: z.string(),
});

const PageConfig = PageFile.extend({
  template_name: z.string(),
  values: z.record(z.string(), z.unknown()),
  metadata: z.record(z.string(), z.unknown()),
});

export const Page = PageConfig.extend({ html: z.string() });
export type Page = z.infer<typeof Page>;

export const Report = z.object({ fileName: z.string(), html: z.string() });
export type Report = z.infer<typeof Report>;

export const Changeover = z.object({
  deviceId: z.string(),
  /** When the recipe became the active one. */
  since: z.string(),
  confirmed: z.object({ time: z.string(), by: z.string().nullable() }).nullable(),
});
export type Changeover = z.infer<typeof Changeover>;

/** The name of the page that a recipe shows first, and the type of the device that holds its files. */
export const INSTRUCTIONS = 'instructions';

export const pageCalls = {
  'pages.get': call({
    summary: 'Render a page',
    role: 'viewer',
    http: 'GET /api/template/:name',
    input: OnePage.extend({ reload: z.boolean().default(false) }),
    output: Page,
  }),
  'pages.config': call({
    summary: "Get a page's values without rendering it",
    role: 'viewer',
    http: 'GET /api/template/config/:name',
    input: OnePage,
    output: PageConfig,
  }),
  'pages.exists': call({
    summary: 'Tell whether there is a page of a name',
    role: 'viewer',
    http: 'GET /api/template/exists/:name',
    input: OnePage,
    output: z.object({ exists: z.boolean() }),
  }),
  'pages.list': call({
    summary: 'List the pages that a reader of a language gets',
    role: 'viewer',
    http: 'GET /api/template/list/:lang',
    input: z.strictObject({ lang: LanguageCode }),
    output: z.array(PageFile),
  }),
  'pages.languages': call({
    summary: 'List the languages that have pages',
    role: 'viewer',
    http: 'GET /api/template/languages',
    input: NoInput,
    output: z.object({ default: z.string(), languages: z.array(z.string()) }),
  }),
  'pages.stats': call({
    summary: 'Count the pages, the templates and the use of their cache',
    role: 'viewer',
    http: 'GET /api/template/stats',
    input: NoInput,
    output: z.object({
      pages: z.int(),
      templates: z.int(),
      cached_files: z.int(),
      cache_hits: z.int(),
      cache_misses: z.int(),
      compilations: z.int(),
      renders: z.int(),
      failures: z.int(),
    }),
  }),
  'pages.health': call({
    summary: 'Check every page and template',
    role: 'viewer',
    http: 'GET /api/template/health',
    input: NoInput,
    output: z.object({ status: z.enum(['ok', 'degraded']), problems: z.array(z.string()) }),
  }),
  'pages.clearCache': call({
    summary: 'Forget the cached pages and templates',
    role: 'engineer',
    http: 'POST /api/template/cache/clear',
    input: NoInput,
    output: Done,
  }),
  'pages.reload': call({
    summary: 'Read the templates and the pages of a language again',
    role: 'engineer',
    http: 'POST /api/template/reload',
    input: z.strictObject({ lang }),
    output: z.object({ loaded: z.int(), problems: z.array(z.string()) }),
  }),
  'instructions.source': call({
    summary: "Get the text of the active recipe's page in one language, or null if it has none",
    role: 'engineer',
    http: 'GET /api/v1/instructions/source',
    input: OnePage.extend({ lang: LanguageCode }),
    output: z.object({ path: z.string(), text: z.string().nullable() }),
  }),
  'instructions.preview': call({
    summary: 'Render a text as if it were a page of the active recipe',
    role: 'engineer',
    http: 'POST /api/v1/instructions/preview',
    audited: false,
    input: OnePage.extend({ lang: LanguageCode, text: z.string() }),
    output: Page,
  }),
  'changeover.get': call({
    summary: 'Get the changeover that the active recipe asks to have confirmed, or null',
    role: 'viewer',
    http: 'GET /api/v1/changeover',
    input: NoInput,
    output: Changeover.nullable(),
  }),
  'changeover.confirm': call({
    summary: 'Confirm the changeover, with each item of its checklist as it was shown',
    role: 'operator',
    http: 'POST /api/v1/changeover/confirm',
    input: z.strictObject({ since: z.string(), lang, items: z.array(z.string()) }),
    output: Done,
  }),
  'reports.period': call({
    summary: 'Make the report of a shift or batch. Without times it is the one that is running',
    role: 'viewer',
    http: 'GET /api/v1/reports/period',
    input: z.strictObject({
      from: Time.optional(),
      to: Time.optional(),
      /** A batch, or any time of a shift. With either, the times choose among its parts. */
      batchId: z.int().optional(),
      shift: Time.optional(),
      /** Counts this inspection's results in place of the parts. */
      inspection: z.string().max(200).optional(),
      ...ResultFilter.pick({ recipeId: true, verdict: true, faultId: true, code: true, text: true })
        .shape,
      lang,
    }),
    output: Report,
  }),
  'reports.recipe': call({
    summary: 'Make the sheet of a recipe',
    role: 'viewer',
    http: 'GET /api/v1/reports/recipes/:id',
    input: z.strictObject({ id: z.string(), lang }),
    output: Report,
  }),
};
