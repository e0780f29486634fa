import { useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { formatNumber } from './numbers.ts';

export interface Format {
  locale: string;
  number(value: number, decimals?: number): string;
  quantity(value: number, unit: string | undefined): string;
  time(when: string | number): string;
  dateTime(when: string | number): string;
}

export function useFormat(): Format {
  const locale = useTranslation().i18n.language;
  return useMemo(() => {
    const clock = { timeStyle: 'medium', hourCycle: 'h23' } as const;
    const time = new Intl.DateTimeFormat(locale, clock);
    const dateTime = new Intl.DateTimeFormat(locale, { ...clock, dateStyle: 'medium' });
    return {
      locale,
      number: (value, decimals) => formatNumber(value, locale, decimals),
      quantity: (value, unit) => formatNumber(value, locale) + (unit ? `\u00a0${unit}` : ''),
      time: (when) => time.format(new Date(when)),
      dateTime: (when) => dateTime.format(new Date(when)),
    };
  }, [locale]);
}
