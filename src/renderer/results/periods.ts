import { useTranslation } from 'react-i18next';
import type { OutputOf } from '../../shared/contract/index.ts';
import { useWatch } from '../connection/watch.ts';
import { useFormat } from '../language/format.ts';

/** A shift or batch as one entry of a list to choose from. */
export interface PeriodChoice {
  key: string;
  title: string;
  filter: PeriodFilter;
}

export interface PeriodFilter {
  batchId?: number | undefined;
  shift?: string | undefined;
}

const MOST_CHOICES = 200;

export const keyOfPeriod = ({ batchId, shift }: PeriodFilter): string =>
  String(batchId ?? shift ?? '');

export function usePeriodTitle(): (
  period: Pick<OutputOf<'results.periods'>[number], 'from' | 'to' | 'batch'>,
) => string {
  const { t } = useTranslation();
  const format = useFormat();
  return ({ from, to, batch }) => {
    const times = to
      ? format.span(from, Date.parse(to) + 1)
      : t('reports.since', { time: format.dateTime(from) });
    return batch ? t('reports.batch', { batch, times }) : times;
  };
}

/** The batch that is being counted comes first. */
export function usePeriodChoices(): PeriodChoice[] {
  const titleOf = usePeriodTitle();
  const periods = useWatch('results.periods', {}).value ?? [];
  return periods.slice(0, MOST_CHOICES).map((period) => {
    const filter = period.batchId === null ? { shift: period.from } : { batchId: period.batchId };
    return { key: keyOfPeriod(filter), title: titleOf(period), filter };
  });
}
