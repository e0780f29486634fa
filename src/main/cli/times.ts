import { InvalidArgumentError } from 'commander';

/** `Date` by itself takes 30 February for a day in March. */
function beginsWithDay(text: string): boolean {
  const day = text.slice(0, 10);
  return new Date(day).toJSON()?.slice(0, 10) === day;
}

/** A day alone is local, and gets this time of day. */
function timeParser(timeOfDay: string): (text: string) => string {
  return (text) => {
    const time = beginsWithDay(text)
      ? new Date(text.length === 10 ? `${text}T${timeOfDay}` : text)
      : undefined;
    if (time && !Number.isNaN(time.getTime())) return time.toISOString();
    throw new InvalidArgumentError('Write it as 2026-03-01 or 2026-03-01T06:00.');
  };
}

export const parseFrom = timeParser('00:00:00');
/** For the day of a part. At midnight the date of the day before would pass too. */
export const parseMidday = timeParser('12:00:00');
export const parseTo = timeParser('23:59:59.999');
