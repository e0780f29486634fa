import { randomUUID } from 'node:crypto';
import { Environment } from 'minijinja-js';
import { type Phrase, phrase, phraseOfError, StationError } from '../../sdk-worker.ts';
import { reasonOf } from '../../unstable-worker.ts';
import { builtInFilters, type Rendering } from './filters.ts';

export interface TemplateFile {
  /** As `extends` and `include` give it, such as `base.html`. */
  name: string;
  shownAs: string;
  text: string;
}

export type Filters = Record<string, (...given: never[]) => unknown>;

/** What the module of a `PageFilters` exports. */
export interface FilterModule {
  filters?: Filters;
  functions?: Filters;
}

/** How many of the engine's instructions a page may take. */
const FUEL = 2_000_000;
const LONGEST_PAGE = 8 * 2 ** 20;
const FAILS = 'the_template_is_broken';

const plain = (value: unknown): unknown => {
  if (Array.isArray(value)) return value.map(plain);
  if (!(value instanceof Map)) return value;
  return Object.fromEntries([...value].map(([key, inner]) => [key, plain(inner)]));
};

const TAG = /\{%-?\s*raw\s*-?%\}.*?\{%-?\s*endraw\s*-?%\}|(\{\{.*?\}\}|\{%.*?%\})/gs;
/** A string, which stays as it is, or the name of a filter or function. */
const USE = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<=\|\s*)(\w+)|(?<![\w.])(\w+)(?=\()/g;

type Rename = (name: string, kind: keyof FilterModule, line: number) => string;

/** Renames what a template's tags call, and takes Tera's `default(value=…)`. */
function rewritten(text: string, rename: Rename): string {
  let [line, counted] = [1, 0];
  const lineAt = (offset: number): number => {
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
    return line;
  };
  return text.replaceAll(TAG, (whole, tag: string | undefined, start: number) => {
    const renamed = tag?.replaceAll(USE, (use, filter, call, at: number) =>
      filter || call ? rename(use, filter ? 'filters' : 'functions', lineAt(start + at)) : use,
    );
    return renamed?.replaceAll(/(\|\s*default\( *)value *=(?!=)/g, '$1') ?? whole;
  });
}

/** One set of templates, compiled. It reads no file, and a template can reach only its context. */
export class Engine {
  /** The syntax errors, by the template's name. Such a template fails the pages that use it. */
  readonly broken = new Map<string, string | Phrase>();
  readonly #environment = new Environment();
  readonly #files: TemplateFile[];
  #page: Rendering | undefined;
  #failure: string | Phrase | undefined;

  constructor(files: TemplateFile[], modules: FilterModule[]) {
    this.#files = files;
    const environment = this.#environment;
    environment.fuel = FUEL;
    environment.undefinedBehavior = 'chainable';
    environment.addFilter(FAILS, (name: string) => {
      this.#failure ??= this.broken.get(name);
      return '';
    });
    const own = {
      filters: new Map<string, Filters[string]>(
        Object.entries(builtInFilters(() => this.#page as Rendering)),
      ),
      functions: new Map<string, Filters[string]>(),
    };
    for (const kind of ['filters', 'functions'] as const) {
      for (const [name, run] of modules.flatMap((module) => Object.entries(module[kind] ?? {})))
        own[kind].set(name, (...given: unknown[]) => run(...(given.map(plain) as never[])));
    }
    for (const [name, run] of own.filters) environment.addFilter(name, this.#guarded(name, run));

    // The engine does not tell a filter where it is used, so each use gets a name of its own.
    let uses = 0;
    for (const { name, shownAs, text } of files) {
      const rename: Rename = (used, kind, line) => {
        const run = own[kind].get(used);
        if (!run) return used;
        const alias = `${used}_${++uses}_`;
        const guarded = this.#guarded(
          phrase('pages.template-fault', '{name}, line {line}: {reason}', {
            name: shownAs,
            line,
            reason: used,
          }),
          run,
        );
        if (kind === 'filters') environment.addFilter(alias, guarded);
        else environment.addGlobal(alias, guarded);
        return alias;
      };
      try {
        environment.addTemplate(name, rewritten(text, rename));
      } catch (error) {
        this.broken.set(name, this.#explain(error));
        environment.addTemplate(name, `{{ ${JSON.stringify(name)} | ${FAILS} }}`);
      }
    }
  }

  render(name: string, context: { lang: string }): string {
    const mark = randomUUID().replaceAll('-', '');
    const kept: string[] = [];
    const marks = new RegExp(`${mark}_(\\d+)_`, 'gi');
    const tooLong = phrase('pages.too-long', '{name} makes more than {limit} MiB.', {
      name: this.#shown(name),
      limit: LONGEST_PAGE / 2 ** 20,
    });
    const unmark = (text: string): string => {
      let length = text.length;
      return text.replaceAll(marks, (_, at) => {
        length += kept[at]?.length ?? 0;
        if (length > LONGEST_PAGE) throw new StationError('too_large', tooLong);
        return kept[at] ?? '';
      });
    };
    let keptLength = 0;
    const markOf = (html: string): string => {
      keptLength += html.length;
      if (keptLength > LONGEST_PAGE) throw new StationError('too_large', tooLong);
      return `${mark}_${kept.push(unmark(html)) - 1}_`;
    };
    [this.#page, this.#failure] = [{ lang: context.lang, markOf, unmark }, undefined];
    let html = '';
    try {
      html = this.#environment.renderTemplate(name, context);
    } catch (error) {
      // Memory has run out in the middle of the engine's work, and it cannot be used again.
      // integrity-allow safety-bypass: this is the page helper, which the station starts again
      if (['RuntimeError', 'RangeError'].includes((error as Error).name)) process.exit(1);
      this.#failure ??= this.#explain(error, context);
    }
    if (this.#failure) throw new StationError('parse_failed', this.#failure);
    if (html.length > LONGEST_PAGE) throw new StationError('too_large', tooLong);
    return unmark(html);
  }

  dispose(): void {
    this.#environment.free();
  }

  /** The engine does not survive a filter that throws. */
  #guarded(place: string | Phrase, run: Filters[string]): Filters[string] {
    return (...given) => {
      try {
        return this.#failure ? '' : run(...given);
      } catch (error) {
        this.#failure = phrase('pages.filter-failed', '{place} failed: {cause}.', {
          place,
          cause: phraseOfError(error),
        });
        return '';
      }
    };
  }

  #shown(name: string): string {
    return this.#files.find((file) => file.name === name)?.shownAs ?? name;
  }

  /** The engine keeps to itself what went wrong within an included template, so that one is tried alone. */
  #explain(error: unknown, context?: object, depth = 0): string | Phrase {
    const [text = ''] = reasonOf(error).split('\n');
    const [, cause = text, name, line = ''] = /^(.*) \(in (.+):(\d+)\)$/.exec(text) ?? [];
    const included = /^could not render include: error in "(.+)"$/.exec(cause)?.[1];
    if (included && included === name)
      return phrase(
        'pages.endless-include',
        '{name}, line {line}: the template includes itself without end.',
        { name: this.#shown(name), line },
      );
    try {
      if (included && context && depth < 8) this.#environment.renderTemplate(included, context);
    } catch (inner) {
      return this.#explain(inner, context, depth + 1);
    }
    const reason = cause.includes('out of fuel')
      ? phrase('pages.too-many-steps', 'the page takes too many steps.')
      : `${cause}.`;
    if (!name) return reason;
    return phrase('pages.template-fault', '{name}, line {line}: {reason}', {
      name: this.#shown(name),
      line,
      reason,
    });
  }
}
