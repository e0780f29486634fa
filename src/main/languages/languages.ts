import { type Language, LanguageCode, withParents } from '../../shared/contract/languages.ts';
import { Emitter, unsubscribeAll } from '../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../shared/errors.ts';
import { isObject, type Json } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { BackedUpFolder } from '../core/backed-up-folder.ts';
import type { StationBuilder } from '../core/extension.ts';
import { type ContentFile, ContentFolders, whenChanged } from '../core/files/content-folders.ts';
import { parseDocument } from '../core/files/document.ts';
import { decodeText } from '../core/files/text.ts';
import { Notices } from '../core/notices.ts';
import { type Resolved, token } from '../core/services/token.ts';
import { StationOptions } from '../core/station-options.ts';
import { Serial } from '../core/timing.ts';
import { Translations } from '../core/translations.ts';
import { type LanguageFile, merged } from './merge.ts';

type Entry = LanguageFile & { stamp: string };

const needs = { folders: ContentFolders, notices: Notices };

/** An empty text has not been translated yet, and is left out. */
function textsIn(value: Json, key: string, file: string): [string, string][] {
  if (typeof value === 'string') return value === '' ? [] : [[key, value]];
  if (!isObject(value))
    throw new StationError(
      'invalid_input',
      phrase('language.not-a-text', '{file}: {key} must be a text or an object of texts.', {
        file,
        key: key || phrase('language.whole-file', 'the file'),
      }),
    );
  return Object.entries(value).flatMap(([name, inner]) =>
    textsIn(inner, key ? `${key}.${name}` : name, file),
  );
}

async function readLanguage({ path, shownAs, stamp, read }: ContentFile): Promise<Entry> {
  const code = LanguageCode.safeParse(path.replace(/\.json$/i, '').replace('_', '-')).data;
  if (!code)
    throw new StationError(
      'invalid_input',
      phrase('language.file-name', '{file} must be named after its language, as fr.json is.', {
        file: shownAs,
      }),
    );
  const document = parseDocument(decodeText(await read(), shownAs), 'json', shownAs);
  const all = textsIn(document, '', shownAs);
  const section = (prefix: string): [string, string][] =>
    all
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, text]) => [key.slice(prefix.length), text]);
  return {
    code,
    stamp,
    isBuiltIn: shownAs.startsWith('built-in/'),
    screens: all.filter(([key]) => !/^(texts|phrases)\./.test(key)),
    texts: section('texts.'),
    phrases: section('phrases.'),
  };
}

/** The translations of Sightline, of its extensions and of the plant, merged key by key. */
export class LanguageFiles {
  readonly changed = new Emitter();
  readonly #parts: Resolved<typeof needs>;
  readonly #turns = new Serial();
  #entries = new Map<string, Entry>();
  #problems: string[] = [];
  #stamps: string | undefined;

  constructor(parts: Resolved<typeof needs>) {
    this.#parts = parts;
  }

  async codes(): Promise<string[]> {
    await this.refresh();
    return [...new Set(['en', ...[...this.#entries.values()].map(({ code }) => code).sort()])];
  }

  async get(code: string): Promise<Language> {
    await this.refresh();
    const entries = [...new Set([...withParents(code), 'en'])]
      .reverse()
      .flatMap((wanted) => [...this.#entries.values()].filter((entry) => entry.code === wanted));
    return merged(entries);
  }

  /** A file that has become invalid is reported, and its last good texts stay. */
  refresh(): Promise<string> {
    return this.#turns.run(async () => {
      const { folders, notices } = this.#parts;
      const files = (await folders.scan('languages')).filter(({ path }) => /\.json$/i.test(path));
      const stamps = files.map(({ shownAs, stamp }) => shownAs + stamp).join();
      if (stamps === this.#stamps) return stamps;
      const [entries, problems] = [new Map<string, Entry>(), new Map<string, Phrase>()];
      for (const file of files) {
        const known = this.#entries.get(file.shownAs);
        try {
          entries.set(file.shownAs, known?.stamp === file.stamp ? known : await readLanguage(file));
        } catch (error) {
          if (known) entries.set(file.shownAs, known);
          problems.set(`language ${file.shownAs}`, phraseOfError(error));
        }
      }
      for (const id of this.#problems) if (!problems.has(id)) notices.clear(id);
      for (const [id, message] of problems) notices.raise(id, 'warning', message);
      [this.#entries, this.#problems, this.#stamps] = [entries, [...problems.keys()], stamps];
      this.changed.emit();
      return stamps;
    });
  }
}

export const Languages = token<LanguageFiles>('Languages');

export function addLanguages(station: StationBuilder): void {
  station.service(Languages, { needs, create: (parts) => new LanguageFiles(parts) });
  station.service(Translations, {
    needs: { languages: Languages },
    create: ({ languages }) => languages,
  });
  station.contribute(BackedUpFolder, {
    create: () => ({ name: 'languages', kind: 'data' }) as const,
  });
  station.implement('languages.list', {
    needs: { languages: Languages, options: StationOptions.monitor },
    handle: async ({ languages, options }) => ({
      default: options.value.language,
      codes: await languages.codes(),
    }),
    watch: ({ languages, options }, changed) =>
      unsubscribeAll(
        options.onChange(changed),
        whenChanged(() => languages.refresh(), changed),
      ),
  });
  station.implement('languages.get', {
    needs: { languages: Languages },
    handle: ({ languages, input }) => languages.get(input.code),
    watch: ({ languages }, changed) => languages.changed.on(changed),
  });
}
