import { useMemo } from 'react';
import { useTranslation } from 'react-i18next';
import { formatNumber } from '../../shared/numbers.ts';

export interface Format {
  locale: string;
  number(value: number, decimals?: number): string;
  quantity(value: number, unit: string | undefined): string;
  /** In decimal units, as disks are sold. */
  bytes(count: number): string;
  time(when: string | number): string;
  dateTime(when: string | number): string;
  /** To the minute. */
  span(from: string | number, to: string | number): string;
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
      bytes(count) {
        if (count < 1000) return `${count}\u00a0B`;
        const [size, unit] = count >= 1e9 ? [1e9, 'GB'] : count >= 1e5 ? [1e6, 'MB'] : [1e3, 'kB'];
        return `${formatNumber(count / size, locale, 1)}\u00a0${unit}`;
      },
      span: (from, to) =>
        new Intl.DateTimeFormat(locale, {
          ...clock,
          dateStyle: 'medium',
          timeStyle: 'short',
        }).formatRange(new Date(from), new Date(to)),
      time: (when) => time.format(new Date(when)),
      dateTime: (when) => dateTime.format(new Date(when)),
    };
  }, [locale]);
}
