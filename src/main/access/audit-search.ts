import { auditActions, auditFields, auditOrigins, shownAction } from '../../shared/audit-words.ts';
import type { AuditChange, AuditEntry } from '../../shared/contract/audit.ts';
import type { Language } from '../../shared/contract/languages.ts';
import { valueAt } from '../../shared/json.ts';
import { decimalMarkOf } from '../../shared/numbers.ts';
import { translator } from '../../shared/texts.ts';

/** Gives the words that a screen shows for an entry and that the entry does not hold as they are. */
export type ShownWords = (entry: AuditEntry) => string;

const ENGLISH = {
  actions: auditActions,
  audit: { via: auditOrigins, fields: auditFields },
  bar: { signedOut: 'Not signed in' },
};

export const fold = (text: string): string => text.normalize('NFKC').toLowerCase();

export function shownWordsIn(code: string, language: Language): ShownWords {
  const decimalMark = decimalMarkOf(code);
  const say = translator(language.texts, decimalMark, language);
  const screen = (key: string): unknown =>
    language.screens[key] ?? valueAt(ENGLISH, key.split('.'));
  const number = (value: unknown): string =>
    typeof value === 'number' ? String(value).replace('.', decimalMark) : '';
  const ofChange = (change: AuditChange): unknown[] => [
    ...[change.summary, change.label, change.oldLabel, change.newLabel, change.unit].map(
      (words) => words && say(words),
    ),
    screen(`audit.fields.${change.field}`),
    number(change.old),
    number(change.new),
  ];
  return (entry) => {
    const { user, role, via, outcome, changes, message, messagePhrase } = entry;
    const words = [
      screen(`actions.${shownAction(entry)}`),
      screen(`roles.${role}`),
      screen(`audit.via.${via}`),
      screen(`audit.outcomes.${outcome}`),
      user === null && via !== 'station' && screen('bar.signedOut'),
      say(messagePhrase ?? message),
      ...changes.flatMap(ofChange),
    ];
    return fold(words.filter((word) => typeof word === 'string').join(' '));
  };
}
