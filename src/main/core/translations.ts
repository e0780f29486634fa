import type { Language } from '../../shared/contract/languages.ts';
import { token } from './services/token.ts';

/** The texts that a panel shows in a language. */
export interface Translations {
  get(code: string): Promise<Language>;
}

export const Translations = token<Translations>('Translations');
