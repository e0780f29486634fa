/** Digits are grouped by a narrow space, as in ISO 80000, so a comma or point is always decimal. */
const GROUP = '\u202f';

const formats = new Map<string, Intl.NumberFormat>();

function formatFor(locale: string, decimals: number | undefined): Intl.NumberFormat {
  const key = `${locale} ${decimals}`;
  const format =
    formats.get(key) ??
    new Intl.NumberFormat(
      locale,
      decimals === undefined
        ? { maximumSignificantDigits: 15 }
        : { minimumFractionDigits: decimals, maximumFractionDigits: decimals },
    );
  formats.set(key, format);
  return format;
}

export function formatNumber(value: number, locale: string, decimals?: number): string {
  return formatFor(locale, decimals)
    .formatToParts(value)
    .map((part) => (part.type === 'group' ? GROUP : part.value))
    .join('');
}

export function decimalMarkOf(locale: string): string {
  return formatNumber(0.5, locale).includes(',') ? ',' : '.';
}

export type ParsedNumber = number | 'not-a-number' | 'ambiguous';

/**
 * Takes a decimal point or comma. `5,000` in English and `5.000` in German could mean five or five
 * thousand, and a guess would be wrong by that factor, so they are refused.
 */
export function parseNumber(text: string, locale: string): ParsedNumber {
  const compact = text.replace(/\s/g, '').replace('\u2212', '-');
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(compact)) return 'not-a-number';

  const mark = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/.exec(compact)?.[1];
  if (mark && mark !== decimalMarkOf(locale)) return 'ambiguous';

  const value = Number(compact.replace(',', '.'));
  return Number.isFinite(value) ? value : 'not-a-number';
}
