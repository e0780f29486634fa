import { all, phrase, type Resolved, reasonOf, StationError, token } from '../../sdk.ts';
import {
  type ContentFile,
  ContentFolders,
  decimalMarkOf,
  Languages,
  type OutputOf,
  type Page,
  PageFilters,
  type Say,
  StationOptions,
  translator,
  Workers,
} from '../../unstable.ts';
import { FileCache } from './file-cache.ts';
import { asPage, type Content, lookUp, type PageFile, parsePage, pathOf } from './page-files.ts';
import { dataUrlOf, withPictures } from './pictures.ts';
import { StationView, viewNeeds } from './station-view.ts';
import { Templates } from './templates.ts';

export const libraryNeeds = {
  ...viewNeeds,
  filters: all(PageFilters),
  folders: ContentFolders,
  languages: Languages,
  options: StationOptions.monitor,
  workers: Workers,
};

export interface PageRequest {
  name: string;
  lang?: string | undefined;
}

interface Shelf {
  /** Pages and pictures, the lowest in rank first. */
  files: ContentFile[];
  pages: PageFile[];
  templates: ContentFile[];
  ofRecipe: ContentFile[];
}

const isTemplate = ({ path }: ContentFile): boolean => path.endsWith('.html');
const isOfRecipe = ({ shownAs }: ContentFile): boolean => shownAs.startsWith('recipe/');

/** Finds and renders the pages. Files are looked at for each request, and read only when they have changed. */
export class PageLibrary {
  readonly station: StationView;
  readonly #parts: Resolved<typeof libraryNeeds>;
  readonly #templates: Templates;
  readonly #contents = new FileCache(2000, async (file) =>
    parsePage(await file.read(), file.shownAs),
  );
  readonly #pictures = new FileCache(64, (file) =>
    dataUrlOf(file, (bytes) => this.#templates.shrink(bytes)),
  );

  constructor(parts: Resolved<typeof libraryNeeds>) {
    this.#parts = parts;
    this.station = new StationView(parts);
    this.#templates = new Templates(
      parts.workers,
      parts.filters.map(({ entry }) => entry),
    );
  }

  get defaultLanguage(): string {
    return this.#parts.options.value.language;
  }

  /** For the station's own texts. */
  async translator(lang = this.defaultLanguage): Promise<Say> {
    const language = await this.#parts.languages.get(lang);
    let say: Say | undefined;
    // Most pages have nothing to translate.
    return (text) => {
      say ??= translator(language.texts, decimalMarkOf(lang), language);
      return say(text);
    };
  }

  async pages(): Promise<PageFile[]> {
    return (await this.#shelf()).pages;
  }

  /** The file that a reader of the language gets for each name. */
  async list(lang = this.defaultLanguage): Promise<PageFile[]> {
    const pages = await this.pages();
    const names = [...new Set(pages.map(({ name }) => name))].sort();
    return names.flatMap((name) => this.#lookUp(pages, { name, lang }) ?? []);
  }

  async config(request: PageRequest): Promise<OutputOf<'pages.config'>> {
    const file = this.#find(await this.#shelf(), request);
    return { ...file, source_path: file.shownAs, ...(await this.#contents.get(file)) };
  }

  async render(request: PageRequest): Promise<Page> {
    const shelf = await this.#shelf();
    return this.#illustrated(shelf, await this.#render(shelf, request));
  }

  /** Changes whenever the page would look different. */
  async fingerprint(request: PageRequest): Promise<string> {
    const shelf = await this.#shelf();
    const { html } = await this.#render(shelf, request);
    return html + shelf.files.map(({ stamp }) => stamp).join();
  }

  /** A recipe has no say in a report, since it may have come from anywhere. */
  async report(request: PageRequest, report: object): Promise<string> {
    const shelf = await this.#shelf([]);
    return (await this.#illustrated(shelf, await this.#render(shelf, request, { report }))).html;
  }

  async preview(request: { name: string; lang: string }, text: string): Promise<Page> {
    const path = pathOf(request.name, request.lang);
    const read = async (): Promise<Uint8Array> => Buffer.from(text);
    const unsaved = { path, shownAs: `recipe/${path}`, stamp: text, read };
    const shelf = await this.#shelf([...(await this.station.recipeFiles('draft')), unsaved]);
    return this.#illustrated(shelf, await this.#render(shelf, request));
  }

  /** Reads pages and compiles the templates ahead of their use. Returns what is wrong with them. */
  async preload(pages: PageFile[]): Promise<string[]> {
    const shelf = await this.#shelf();
    const problems = await this.#templates.compile(shelf.templates);
    const own = shelf.ofRecipe.filter(isTemplate);
    if (own.length > 0)
      problems.push(...(await this.#templates.compile([...shelf.templates, ...own])));
    for (const file of pages) {
      await this.#contents
        .get(file)
        .then((content) => this.#templateOf(shelf, file, content))
        .catch((error) => problems.push(reasonOf(error)));
    }
    return [...new Set(problems)];
  }

  async stats(): Promise<OutputOf<'pages.stats'>> {
    const { pages, templates } = await this.#shelf();
    const caches = [this.#contents, this.#pictures, this.#templates.texts];
    const sum = (counts: number[]): number => counts.reduce((a, b) => a + b);
    return {
      pages: new Set(pages.map(({ path }) => path)).size,
      templates: new Set(templates.map(({ path }) => path)).size,
      cached_files: sum(caches.map(({ size }) => size)),
      cache_hits: sum(caches.map(({ counts }) => counts.hits)),
      cache_misses: sum(caches.map(({ counts }) => counts.misses)),
      ...this.#templates.counts,
    };
  }

  clear(): void {
    for (const cache of [this.#contents, this.#pictures, this.#templates]) cache.clear();
  }

  async #shelf(given?: ContentFile[]): Promise<Shelf> {
    const { folders } = this.#parts;
    const [ofStation, templates, ofRecipe] = await Promise.all([
      folders.scan('pages'),
      folders.scan('templates'),
      given ?? this.station.recipeFiles(),
    ]);
    const files = [...ofStation, ...ofRecipe];
    return {
      files,
      pages: files.flatMap(asPage),
      templates: templates.filter(isTemplate),
      ofRecipe,
    };
  }

  /** English comes last, so that a built-in page shows in a language that a plant has added. */
  #lookUp(pages: PageFile[], { name, lang }: PageRequest): PageFile | undefined {
    const languages = [lang ?? this.defaultLanguage, this.defaultLanguage];
    return lookUp(pages, name, languages) ?? lookUp(pages, name, ['en']);
  }

  #find({ pages }: Shelf, request: PageRequest): PageFile {
    const file = this.#lookUp(pages, request);
    if (file) return file;
    throw new StationError(
      'not_found',
      phrase('pages.unknown', 'There is no page named "{name}".', {
        name: request.name.slice(0, 100),
      }),
    );
  }

  /** A recipe's templates serve its own pages only. */
  #templateOf(shelf: Shelf, file: PageFile, content: Content): [ContentFile[], string] {
    const files = [
      ...shelf.templates,
      ...(isOfRecipe(file) ? shelf.ofRecipe.filter(isTemplate) : []),
    ];
    const name = `${content.template_name.replace(/\.html$/, '')}.html`;
    if (files.some(({ path }) => path === name)) return [files, name];
    throw new StationError(
      'parse_failed',
      phrase('pages.missing-template', '{page} names the template {template}, which is missing.', {
        page: file.shownAs,
        template: name,
      }),
    );
  }

  async #render(shelf: Shelf, request: PageRequest, more: object = {}): Promise<Page> {
    const file = this.#find(shelf, request);
    const content = await this.#contents.get(file);
    const lang = file.lang ?? request.lang ?? this.defaultLanguage;
    const facts = { ...content, source_path: file.shownAs };
    const station = await this.station.snapshot(await this.translator(lang));
    const context = { ...content.values, ...facts, lang, station, ...more };
    const html = await this.#templates.render(...this.#templateOf(shelf, file, content), context);
    return { ...facts, name: file.name, lang: file.lang, html };
  }

  async #illustrated({ files }: Shelf, page: Page): Promise<Page> {
    return {
      ...page,
      html: await withPictures(page.html, files, (file) => this.#pictures.get(file)),
    };
  }
}

export const Library = token<PageLibrary>('PageLibrary');
