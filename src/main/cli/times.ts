import { InvalidArgumentError } from 'commander';

/** A day alone is local, and runs from its first moment or to its last. */
function timeParser(timeOfDay: string): (text: string) => string {
  return (text) => {
    const time = /^\d{4}-\d\d-\d\d/.test(text)
      ? new Date(text.length === 10 ? `${text}T${timeOfDay}` : text)
      : undefined;
    if (time && !Number.isNaN(time.getTime())) return time.toISOString();
    throw new InvalidArgumentError('Write it as 2026-03-01 or 2026-03-01T06:00.');
  };
}

export const parseFrom = timeParser('00:00:00');
export const parseTo = timeParser('23:59:59.999');
