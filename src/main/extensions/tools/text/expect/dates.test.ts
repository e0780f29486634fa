import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { datesAt, isDateFormat } from './dates.ts';

const ZONES = ['UTC', 'Europe/Berlin', 'America/Santiago', 'Pacific/Kiritimati', 'Asia/Kolkata'];
const PLAIN = { date_format: 'YYYY-MM-DD', date_months: 0, date_days: 0, date_grace_minutes: 0 };
const at = (local, rule) => datesAt(new Date(local).getTime(), { ...PLAIN, ...rule });
const times = fc.integer({ min: Date.UTC(2020, 0), max: Date.UTC(2060, 0) });

afterEach(() => vi.unstubAllEnvs());

test.for([
  ['2026-12-24T12:00', { date_days: 180, date_format: 'DD/MM/YYYY' }, '22/06/2027'],
  ['2027-08-31T12:00', { date_months: 6 }, '2028-02-29'],
  ['2026-01-31T12:00', { date_months: 1, date_days: 1 }, '2026-03-01'],
  ['2026-03-31T12:00', { date_months: -13 }, '2025-02-28'],
  ['2026-02-03T12:00', { date_format: 'D.M.YY MMM YDDD' }, '3.2.26 FEB 6034'],
  ['2027-01-01T12:00', { date_format: 'YYWW' }, '2653'],
  ['2024-12-30T12:00', { date_format: 'WW/YYYY' }, '01/2025'],
])('%s with %o is %s', ([local, rule, date]) => expect(at(local, rule)).toEqual([date]));

test('near local midnight the dates of both days pass, and that of the part comes first', () => {
  vi.stubEnv('TZ', 'Asia/Kolkata');
  const rule = { date_grace_minutes: 10, date_format: 'DD' };
  const clock = ['24T23:49', '24T23:51', '25T00:09', '25T00:11'];
  expect(clock.map((time) => at(`2026-12-${time}+05:30`, rule))).toEqual([
    ['24'],
    ['24', '25'],
    ['25', '24'],
    ['25'],
  ]);
});

test('days are counted on the local calendar, whatever the zone and its summer time', () => {
  for (const timeZone of ZONES) {
    vi.stubEnv('TZ', timeZone);
    const calendar = new Intl.DateTimeFormat('sv', { timeZone });
    fc.assert(
      fc.property(times, fc.integer({ min: -800, max: 800 }), (time, date_days) => {
        const [date, ...others] = datesAt(time, { ...PLAIN, date_days });
        expect(others).toEqual([]);
        expect((Date.parse(date) - Date.parse(calendar.format(time))) / 86_400_000).toBe(date_days);
      }),
    );
  }
});

test('months never spill over into the month after', () => {
  fc.assert(
    fc.property(times, fc.integer({ min: -60, max: 60 }), (time, date_months) => {
      const [year, month, day] = datesAt(time, { ...PLAIN, date_months })[0]
        .split('-')
        .map(Number);
      const today = new Date(time);
      expect(12 * (year - today.getFullYear()) + month - 1 - today.getMonth()).toBe(date_months);
      expect(day).toBe(Math.min(today.getDate(), new Date(year, month, 0).getDate()));
    }),
  );
});

test('a format needs a field, and has no other letters', () => {
  expect(['', '//', 'dd/mm/yyyy', 'YYY', 'EXP DD', 'TT.MM.JJ'].filter(isDateFormat)).toEqual([]);
});
