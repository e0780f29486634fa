import { useTranslation } from 'react-i18next';
import type { ResultFilter } from '../../shared/contract/results.ts';
import { useWatch } from '../connection/watch.ts';
import { useFormat } from '../language/format.ts';
import { keyOfPeriod, type PeriodChoice, usePeriodChoices } from '../results/periods.ts';

export const LISTED = 'listed';
const HOUR_MS = 3_600_000;

/** The times of the list, as one choice. There is none while its beginning is being looked up. */
export function useListedTimes(shown: ResultFilter | null): PeriodChoice | undefined {
  const { batchId, shift, from, to } = shown ?? {};
  const { t } = useTranslation();
  const format = useFormat();
  const period = usePeriodChoices({ batchId, shift }).find(
    ({ key }) => key === keyOfPeriod({ batchId, shift }),
  );
  const isOpenEnded = shown !== null && !period && !from;
  const hours = useWatch('results.tally', isOpenEnded ? { origin: 0, slotMs: HOUR_MS, to } : null);
  if (!shown || (isOpenEnded && !hours.value && !hours.error)) return undefined;

  const titles = [
    period?.title,
    from && t('reports.since', { time: format.dateTime(from) }),
    to && t('reports.until', { time: format.dateTime(to) }),
  ];
  const title = titles.filter(Boolean).join(' · ') || t('results.allPeriods');
  const [first] = hours.value ?? [];
  const beginning = first ? new Date(first.slot * HOUR_MS).toISOString() : to;
  return {
    key: LISTED,
    title,
    filter: { batchId, shift, from: isOpenEnded ? beginning : from, to },
  };
}
