import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';

const ENDS = { from: '00:00', to: '23:59:59.999' } as const;

/** Two local days, given as the first moment of one and the last of the other. */
export function DayRange({
  onChange,
}: {
  onChange(change: { from?: string; to?: string }): void;
}): ReactNode {
  const { t } = useTranslation();
  return (['from', 'to'] as const).map((end) => (
    <label key={end} className="box day">
      <span className="caption">{t(`audit.${end}`)}</span>
      <input
        type="date"
        max="9999-12-31"
        onChange={({ target: { value: day } }) =>
          onChange({ [end]: day ? new Date(`${day}T${ENDS[end]}`).toISOString() : undefined })
        }
      />
    </label>
  ));
}
