import { CircleCheck } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { Button } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { OutputOf } from '../../../shared/contract/index.ts';
import type { ResultFilter } from '../../../shared/contract/results.ts';
import { Pending, Placeholder } from '../../components/Placeholder.tsx';
import { useWatch } from '../../connection/watch.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';
import { NoResults } from './ResultList.tsx';

export type Fault = OutputOf<'results.faults'>['faults'][number];

/** The reasons of the rejects, the commonest first. */
export function Ranking({
  filter,
  onChoose,
}: {
  filter: ResultFilter;
  onChoose(fault: Fault): void;
}): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const { value, error } = useWatch('results.faults', filter);
  if (!value) return <Pending error={error} />;
  const { total, faults } = value;
  const [first] = faults;
  if (total === 0) return <NoResults />;
  if (!first)
    return (
      <Placeholder
        icon={CircleCheck}
        title={t('results.noRejects', { total: format.number(total) })}
      />
    );
  return (
    <div className="scrolling ranking perishable">
      <p className="soft">{t('results.ranking', { total: format.number(total) })}</p>
      {faults.map((fault) => (
        <Button key={fault.faultId} className="rank" onPress={() => onChoose(fault)}>
          <span>{say(fault.faultPhrase)}</span>
          <span
            className="rank-bar"
            style={{ '--share': fault.count / first.count } as CSSProperties}
          />
          <strong>{format.number(fault.count)}</strong>
          <span className="soft">{format.number((100 * fault.count) / total, 1)} %</span>
        </Button>
      ))}
    </div>
  );
}
