import MarkdownIt from 'markdown-it';
import { formatNumber } from '../../unstable-worker.ts';

/** What filters know of the page that is being rendered. */
export interface Rendering {
  lang: string;
  /** The engine escapes whatever a filter returns, so HTML goes through it as a mark. */
  markOf(html: string): string;
  unmark(text: string): string;
}

type Named = Record<string, unknown>;

/** Raw HTML stays text, and links that would run a script are refused. */
const markdown = new MarkdownIt({ html: false });

const textOf = (value: unknown): string => (value == null ? '' : String(value));

/** Takes arguments by position or by name. The named ones come last, as a map. */
function argumentsOf(given: unknown[], ...names: string[]): Named {
  const last = given.at(-1);
  const [named, positional] = last instanceof Map ? [last, given.slice(0, -1)] : [new Map(), given];
  const unknown = [...named.keys()].find((name) => !names.includes(name));
  if (unknown) throw new Error(`it has no argument named ${unknown}`);
  return Object.fromEntries(names.map((name, at) => [name, named.get(name) ?? positional[at]]));
}

function wholeNumber(value: unknown, name: string): number {
  if (Number.isInteger(Number(value)) && Number(value) >= 0) return Number(value);
  throw new Error(`${name} must be a whole number`);
}

/** A day or a time without a zone is local. A number counts seconds since 1970. */
function dateOf(value: unknown): Date {
  const text = textOf(value);
  const local = /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00` : text;
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const date = new Date(isNumber ? Number(value) * 1000 : /^\d{4}-/.test(local) ? local : NaN);
  if (Number.isNaN(date.getTime())) throw new Error(`"${text}" is no date. Write it as 2026-03-01`);
  return date;
}

function formatDate(date: Date, format: string, lang: string): string {
  const local = (options: Intl.DateTimeFormatOptions): string => date.toLocaleString(lang, options);
  const two = (number: number): string => String(number).padStart(2, '0');
  const as = (other: string): string => formatDate(date, other, lang);
  const codes: Record<string, () => string> = {
    Y: () => String(date.getFullYear()),
    y: () => two(date.getFullYear() % 100),
    m: () => two(date.getMonth() + 1),
    d: () => two(date.getDate()),
    e: () => String(date.getDate()),
    H: () => two(date.getHours()),
    I: () => two(date.getHours() % 12 || 12),
    p: () => (date.getHours() < 12 ? 'AM' : 'PM'),
    M: () => two(date.getMinutes()),
    S: () => two(date.getSeconds()),
    B: () => local({ month: 'long' }),
    b: () => local({ month: 'short' }),
    A: () => local({ weekday: 'long' }),
    a: () => local({ weekday: 'short' }),
    x: () => local({ dateStyle: 'medium' }),
    c: () => as('%x %R'),
    F: () => as('%Y-%m-%d'),
    R: () => as('%H:%M'),
    T: () => as('%R:%S'),
    '%': () => '%',
  };
  return format.replaceAll(/%(-?)(.?)/g, (whole, unpadded, code) => {
    const text = codes[code]?.();
    if (text === undefined) throw new Error(`${whole} is no code of a date format`);
    return unpadded ? text.replace(/^0/, '') : text;
  });
}

function slug(value: unknown): string {
  const plain = textOf(value).toLowerCase().replaceAll('ß', 'ss').normalize('NFKD');
  const words = plain.replaceAll(/(?<=[a-z])\p{Mark}+/gu, '').match(/[\p{L}\p{N}\p{Mark}]+/gu);
  return words?.join('-').normalize() ?? '';
}

/** The words of an HTML text, cut at the end of one. */
function excerpt(html: string, length: number): string {
  const text = markdown.utils.unescapeAll(
    html.replaceAll(/<\/?[a-z][^<>]*>/gi, '').replaceAll('\\', '\\\\'),
  );
  const letters = [...text.replaceAll(/\s+/g, ' ').trim()];
  if (letters.length <= length) return letters.join('');
  const words = /^(.+) /.exec(letters.slice(0, length + 1).join(''))?.[1];
  return `${words ?? letters.slice(0, length).join('')}…`;
}

export function builtInFilters(
  page: () => Rendering,
): Record<string, (value: unknown, ...given: unknown[]) => unknown> {
  return {
    markdown: (value) => page().markOf(markdown.render(textOf(value))),
    slug,
    date_format(value, ...given) {
      const { format = '%c' } = argumentsOf(given, 'format');
      return formatDate(dateOf(value), textOf(format), page().lang);
    },
    excerpt(value, ...given) {
      const { length = 150 } = argumentsOf(given, 'length');
      return excerpt(page().unmark(textOf(value)), wholeNumber(length, 'length'));
    },
    number(value, ...given) {
      const { decimals } = argumentsOf(given, 'decimals');
      if (value == null) return '–';
      if (Number.isNaN(Number(value))) throw new Error(`"${value}" is no number`);
      const digits = decimals === undefined ? undefined : wholeNumber(decimals, 'decimals');
      return formatNumber(Number(value), page().lang, digits);
    },
  };
}
