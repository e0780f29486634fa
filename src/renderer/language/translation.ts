import i18next from 'i18next';
import { useEffect } from 'react';
import { initReactI18next } from 'react-i18next';
import { create } from 'zustand';
import type { Language } from '../../shared/contract/languages.ts';
import { isObject, valueAt } from '../../shared/json.ts';
import { decimalMarkOf } from '../../shared/numbers.ts';
import { translator } from '../../shared/texts.ts';
import { useWatch } from '../connection/watch.ts';
import { withStorage } from '../storage.ts';
import { en } from './en.ts';
import { setTranslator } from './say.ts';

declare module 'i18next' {
  interface CustomTypeOptions {
    resources: { translation: typeof en };
  }
}

const CHOICE_KEY = 'sightline.language';
/** The language last shown, so that a panel that cannot reach its station says so in it. */
const SHOWN_KEY = 'sightline.languageShown';

const useChoice = create<string | null>(
  () => withStorage((storage) => storage.getItem(CHOICE_KEY)) ?? null,
);

export function chooseLanguage(code: string): void {
  withStorage((storage) => storage.setItem(CHOICE_KEY, code));
  useChoice.setState(code, true);
}

/** A file's text must not take the place of a group of texts, nor the reverse. */
function fits(key: string): boolean {
  const path = key.split('.');
  const isText = (length: number): boolean =>
    typeof valueAt(en, path.slice(0, length)) === 'string';
  return !isObject(valueAt(en, path)) && !path.some((_, length) => isText(length));
}

function show(code: string, language: Language): void {
  i18next.removeResourceBundle(code, 'translation');
  i18next.addResourceBundle('en', 'translation', structuredClone(en), true, false);
  const fitting = Object.entries(language.screens).filter(([key]) => fits(key));
  i18next.addResources(code, 'translation', Object.fromEntries(fitting));
  setTranslator(translator(language.texts, decimalMarkOf(code), language));
  document.documentElement.lang = code;
  void i18next.changeLanguage(code);
}

export function startTranslation(): void {
  void i18next.use(initReactI18next).init({
    lng: 'en',
    fallbackLng: 'en',
    resources: { en: { translation: structuredClone(en) } },
    initAsync: false,
    // React escapes what it shows.
    interpolation: { escapeValue: false },
  });
  withStorage((storage) => {
    const last = storage.getItem(SHOWN_KEY);
    if (last) show(...(JSON.parse(last) as Parameters<typeof show>));
  });
}

/** Shows the language that was chosen on this panel, or else the station's. */
export function useLanguageUpkeep(): void {
  const chosen = useChoice();
  const offer = useWatch('languages.list', {}).value;
  const code = chosen && offer?.codes.includes(chosen) ? chosen : offer?.default;
  const language = useWatch('languages.get', code ? { code } : null).value;
  useEffect(() => {
    if (!code || !language) return;
    show(code, language);
    withStorage((storage) => storage.setItem(SHOWN_KEY, JSON.stringify([code, language])));
  }, [code, language]);
}

/** As its speakers write it. */
export function nameOfLanguage(code: string): string {
  const name = new Intl.DisplayNames(code, { type: 'language' }).of(code) ?? code;
  return name.charAt(0).toLocaleUpperCase(code) + name.slice(1);
}
