import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Link } from '../../../../shared/contract/links.ts';
import { useFormat } from '../../../language/format.ts';

/** Words the name of a counter or an error. An extension's own is shown as it is. */
export function useEventText(): (event: string) => string {
  const { t } = useTranslation();
  return (event) => t(`links.events.${event}`, { defaultValue: event });
}

export function Counters({ counters }: Pick<Link, 'counters'>): ReactNode {
  const eventText = useEventText();
  const format = useFormat();
  return (
    <p className="caption">
      {Object.entries(counters)
        .map(([event, count]) => `${eventText(event)}: ${format.number(count)}`)
        .join(' · ')}
    </p>
  );
}
