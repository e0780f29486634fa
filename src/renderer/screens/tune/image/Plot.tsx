import type { ReactNode } from 'react';

interface Props {
  label: string;
  /** One row of values a channel: grey alone, or red, green and blue. */
  series: number[][];
  top: number;
  /** Fills the area below the curves. */
  filled?: boolean;
  /** What stands at the two ends of the horizontal axis. */
  ends: [string, string];
}

export function Plot({ label, series, top, filled, ends }: Props): ReactNode {
  const names = series.length === 1 ? ['grey'] : ['red', 'green', 'blue'];
  const pathOf = (values: number[]): string => {
    const points = values.map(
      (value, at) =>
        `${(100 * at) / Math.max(1, values.length - 1)} ${100 - (100 * Math.min(Math.max(value, 0), top)) / top}`,
    );
    return filled ? `M0 100L${points.join('L')}L100 100` : `M${points.join('L')}`;
  };
  return (
    <div className="plot" data-filled={filled || undefined}>
      <svg role="img" aria-label={label} viewBox="0 0 100 100" preserveAspectRatio="none">
        {series.map((values, at) => (
          <path key={names[at]} data-channel={names[at]} d={pathOf(values)} />
        ))}
      </svg>
      <span className="caption">{ends[0]}</span>
      <span className="caption">{ends[1]}</span>
    </div>
  );
}
