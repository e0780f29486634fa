import { useTranslation } from 'react-i18next';
import type { OutputOf } from '../../shared/contract/index.ts';
import type { ResultFilter } from '../../shared/contract/results.ts';
import { useWatch } from '../connection/watch.ts';
import { useFormat } from '../language/format.ts';

/** A shift or batch as one entry of a list to choose from. */
export interface PeriodChoice {
  key: string;
  title: string;
  filter: PeriodFilter & Pick<ResultFilter, 'from' | 'to'>;
}

export interface PeriodFilter {
  batchId?: number | undefined;
  shift?: string | undefined;
}

const MOST_CHOICES = 200;

export const keyOfPeriod = ({ batchId, shift }: PeriodFilter): string =>
  String(batchId ?? shift ?? '');

function usePeriodTitle(): (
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

/** The batch that is being counted comes first. `chosen` stays among them once it is no longer recent. */
export function usePeriodChoices(chosen: PeriodFilter): PeriodChoice[] {
  const { t } = useTranslation();
  const titleOf = usePeriodTitle();
  const periods = useWatch('results.periods', {}).value ?? [];
  const choices = periods.slice(0, MOST_CHOICES).map((period) => {
    const filter = period.batchId === null ? { shift: period.from } : { batchId: period.batchId };
    return { key: keyOfPeriod(filter), title: titleOf(period), filter };
  });
  const key = keyOfPeriod(chosen);
  if (!key || choices.some((choice) => choice.key === key)) return choices;
  const filter = { batchId: chosen.batchId, shift: chosen.shift };
  return [...choices, { key, title: t('results.earlierPeriod'), filter }];
}
