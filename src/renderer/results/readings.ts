import { useTranslation } from 'react-i18next';
import type { Measurement } from '../../shared/contract/inspection.ts';
import { useFormat } from '../language/format.ts';

interface Readings {
  value(measurement: Pick<Measurement, 'value' | 'unit'>): string;
  /** Empty without any. */
  limits(measurement: Pick<Measurement, 'min' | 'max' | 'unit'>): string;
}

export function useReadings(): Readings {
  const { t } = useTranslation();
  const { quantity, number } = useFormat();
  return {
    value: ({ value, unit }) =>
      value === null ? '–' : quantity(Number(value.toFixed(Math.abs(value) < 100 ? 3 : 2)), unit),
    limits({ min, max, unit }) {
      if (max === null) return min === null ? '' : t('field.atLeast', { min: quantity(min, unit) });
      if (min === null) return t('field.atMost', { max: quantity(max, unit) });
      return t('field.between', { min: number(min), max: quantity(max, unit) });
    },
  };
}
