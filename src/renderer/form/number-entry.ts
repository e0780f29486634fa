import { useTranslation } from 'react-i18next';
import { parseNumber } from '../../shared/numbers.ts';
import { useFormat } from '../language/format.ts';
import type { Field } from './fields.ts';
import { isWithin, type Range, snap } from './range.ts';

export interface NumberEntry {
  /** The range in words, with its unit. */
  limits: string | undefined;
  /** The valid value nearest to the text, or a sentence on what is wrong with it. */
  read(text: string): number | string;
}

export function useNumberEntry(field: Pick<Field, 'control' | 'unit' | 'default'>): NumberEntry {
  const { control, unit } = field;
  const range = control.kind === 'number' ? control.range : {};
  const { t } = useTranslation();
  const format = useFormat();

  const describe = ({ min, max }: Range): string | undefined => {
    if (max === undefined) {
      return min === undefined
        ? undefined
        : t('field.atLeast', { min: format.quantity(min, unit) });
    }
    if (min === undefined) return t('field.atMost', { max: format.quantity(max, unit) });
    return t('field.between', { min: format.number(min), max: format.quantity(max, unit) });
  };
  const limits = describe(range);

  const read = (text: string): number | string => {
    const value = parseNumber(text, format.locale);
    if (value === 'not-a-number') return t('field.notANumber');
    if (value === 'ambiguous') {
      const whole = text.replace(/[.,\s]/g, '');
      return t('field.ambiguous', { whole, fraction: format.number(Number(whole) / 1000) });
    }
    // A default may lie outside the camera's limits, such as a width of 0 for the whole sensor.
    if (value === field.default) return value;
    if (limits && !isWithin(value, range)) return t('field.outOfRange', { range: limits });
    return snap(value, range);
  };
  return { limits, read };
}
