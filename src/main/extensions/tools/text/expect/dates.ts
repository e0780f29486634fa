/* A day of the calendar is held as its midnight in UTC, where no clock is ever put forward. */

export interface DateRule {
  date_format: string;
  date_months: number;
  date_days: number;
  date_grace_minutes: number;
}

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];
/** A field of a format is a run of one letter. */
const FIELD = /(\p{L})\1*/gu;

const digits = (value: number, count: number): string =>
  String(value % 10 ** count).padStart(count, '0');

const dayOfYear = (day: Date): number =>
  (day.getTime() - Date.UTC(day.getUTCFullYear(), 0, 1)) / DAY_MS + 1;

/** By ISO 8601 a week runs from Monday to Sunday, and belongs to the year of its Thursday. */
function thursdayOf(day: Date): Date {
  const sinceMonday = (day.getUTCDay() + 6) % 7;
  return new Date(day.getTime() + (3 - sinceMonday) * DAY_MS);
}

const FIELDS = new Map<string, (day: Date) => string>([
  ['YYYY', (day) => digits(day.getUTCFullYear(), 4)],
  ['YY', (day) => digits(day.getUTCFullYear(), 2)],
  ['Y', (day) => digits(day.getUTCFullYear(), 1)],
  ['MMM', (day) => MONTHS[day.getUTCMonth()] as string],
  ['MM', (day) => digits(day.getUTCMonth() + 1, 2)],
  ['M', (day) => String(day.getUTCMonth() + 1)],
  ['DDD', (day) => digits(dayOfYear(day), 3)],
  ['DD', (day) => digits(day.getUTCDate(), 2)],
  ['D', (day) => String(day.getUTCDate())],
  ['WW', (day) => digits(Math.ceil(dayOfYear(thursdayOf(day)) / 7), 2)],
]);

export function isDateFormat(format: string): boolean {
  const fields = format.match(FIELD) ?? [];
  return fields.length > 0 && fields.every((field) => FIELDS.has(field));
}

function written(day: Date, format: string): string {
  // With a week and no month or day, the year is that of the week.
  const shown = format.includes('W') && !/[MD]/.test(format) ? thursdayOf(day) : day;
  return format.replace(FIELD, (field) => FIELDS.get(field)?.(shown) ?? field);
}

/** The months are added first. A day that the month then lacks becomes its last. */
function dayCountedFrom(time: number, { date_months, date_days }: DateRule): Date {
  const local = new Date(time);
  const [year, month] = [local.getFullYear(), local.getMonth() + date_months];
  const lastOfMonth = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return new Date(Date.UTC(year, month, Math.min(local.getDate(), lastOfMonth) + date_days));
}

/** The date that a part of this time must bear, and after it the other that passes near local midnight. */
export function datesAt(time: number, rule: DateRule): string[] {
  const graceMs = rule.date_grace_minutes * MINUTE_MS;
  const days = [time, time - graceMs, time + graceMs].map((one) => dayCountedFrom(one, rule));
  return [...new Set(days.map((day) => written(day, rule.date_format)))];
}
