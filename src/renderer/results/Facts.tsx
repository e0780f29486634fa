import { CircleCheck, CircleX } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ToolOutcome } from '../../shared/contract/inspection.ts';
import type { StoredResult } from '../../shared/contract/results.ts';
import { Button } from '../components/Button.tsx';
import { useFormat } from '../language/format.ts';
import { say } from '../language/say.ts';
import { Places, ShownPlace } from './Places.tsx';
import { Reads } from './Reads.tsx';
import { useReadings } from './readings.ts';
import { useRevisionName } from './recipe-names.ts';
import { Verdict } from './Verdict.tsx';

interface Props {
  result: StoredResult;
  onShow(id: number): void;
}

/** What is known of a result, and the way to the other inspections of its part. */
export function Facts({ result, onShow }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const revisionName = useRevisionName();
  const facts = {
    time: format.dateTime(result.time),
    recipe: revisionName(result),
    batch: result.batch,
    inspection: result.inspection,
    cycle: format.quantity(Math.round(result.cycleMs), 'ms'),
    code: result.code,
    partId: result.partId,
    sentText: result.sentText ?? null,
  };
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard needs a way to scroll
    <div className="scrolling result-facts" tabIndex={0}>
      {result.inspections.length > 1 && <Inspections result={result} onShow={onShow} />}
      <Verdict pass={result.pass} reason={result.reasonPhrase ?? result.reason} />
      <dl className="figures">
        {(Object.keys(facts) as (keyof typeof facts)[])
          .filter((key) => facts[key] !== null)
          .map((key) => (
            <Fragment key={key}>
              <dt>{t(`results.${key}`)}</dt>
              <dd>{facts[key]}</dd>
            </Fragment>
          ))}
      </dl>
      {[...result.tools]
        .sort((a, b) => Number(a.pass) - Number(b.pass))
        .map((tool) => (
          <div key={`${result.id} ${tool.id}`}>
            <ToolFacts tool={tool} />
            <Reads tool={tool} />
            <Places tool={tool} />
          </div>
        ))}
    </div>
  );
}

function Inspections({ result, onShow }: Props): ReactNode {
  const { t } = useTranslation();
  const hasPassed = result.inspections.every(({ pass }) => pass);
  return (
    <fieldset className="result-inspections">
      <legend className="overline">
        {t(hasPassed ? 'results.partPassed' : 'results.partFailed')}
      </legend>
      {result.inspections.map(({ id, inspection, pass }) => (
        <Button
          key={id}
          icon={pass ? CircleCheck : CircleX}
          aria-label={`${inspection}: ${t(pass ? 'results.pass' : 'results.fail')}`}
          aria-pressed={id === result.id}
          onPress={() => onShow(id)}
        >
          {inspection}
        </Button>
      ))}
    </fieldset>
  );
}

function ToolFacts({ tool }: { tool: ToolOutcome }): ReactNode {
  const { t } = useTranslation();
  const readings = useReadings();
  return (
    <table className="readings">
      <caption className="overline">
        {tool.name}
        <ShownPlace tool={tool} />
      </caption>
      <tbody>
        {tool.measurements.map((measurement) => (
          <tr key={measurement.name} data-pass={measurement.pass}>
            <th scope="row">
              {say(measurement.title)}{' '}
              {!measurement.pass && <CircleX role="img" aria-label={t('results.fail')} />}
            </th>
            <td>{readings.value(measurement)}</td>
            <td className="caption">{readings.limits(measurement)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
