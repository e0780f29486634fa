import { useTranslation } from 'react-i18next';
import type { Phrase } from '../../shared/phrase.ts';
import { useFormat } from './format.ts';
import { say } from './say.ts';

type ValueText = (value: unknown, label?: Phrase, unit?: string | null) => string | undefined;

/** Words an old or a new value, by the station's `label` if it has one. Nothing for no value. */
export function useValueText(): ValueText {
  const { t } = useTranslation();
  const format = useFormat();
  return (value, label, unit) => {
    if (label) return say(label) || undefined;
    if (value === undefined || value === null || value === '') return undefined;
    if (typeof value === 'boolean') return t(value ? 'field.on' : 'field.off');
    if (typeof value === 'number') return format.quantity(value, say(unit ?? undefined));
    if (Array.isArray(value) && value.every((item) => typeof item === 'string'))
      return value.join(', ') || undefined;
    return typeof value === 'string' ? value : JSON.stringify(value);
  };
}
