import { CircleCheck, CircleX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Measurement, PlaceOutcome, ToolOutcome } from '../../shared/contract/inspection.ts';
import { Button } from '../components/Button.tsx';
import { say } from '../language/say.ts';
import { visible } from './Reads.tsx';
import { useReadings } from './readings.ts';

const FAILED_AT_FIRST = 5;
const MORE_AT_A_TAP = 50;

/** What a tool made of each of its places. At first only those that failed are shown. */
export function Places({ tool: { places, measurements } }: { tool: ToolOutcome }): ReactNode {
  const { t } = useTranslation();
  const [more, setMore] = useState(0);
  if (!places) return null;
  const [failed, passed] = [places.filter(({ pass }) => !pass), places.filter(({ pass }) => pass)];
  const shown = [...failed, ...passed].slice(0, Math.min(failed.length, FAILED_AT_FIRST) + more);
  const hidden = places.length - shown.length;
  return (
    <div className="places">
      <p className="overline">
        {t('places.summary', { passed: passed.length, total: places.length })}
      </p>
      {shown.length > 0 && (
        <ul>
          {shown.map((place) => (
            <Place key={place.at.join()} place={place} measurements={measurements} />
          ))}
        </ul>
      )}
      {hidden > 0 && (
        <Button look="quiet" onPress={() => setMore(more + MORE_AT_A_TAP)}>
          {t('places.more', { hidden })}
        </Button>
      )}
      {more > 0 && (
        <Button look="quiet" onPress={() => setMore(0)}>
          {t('places.fewer')}
        </Button>
      )}
    </div>
  );
}

/** Says whose values a tool's own measurements are, if it has several places. */
export function ShownPlace({ tool: { places = [] } }: { tool: ToolOutcome }): ReactNode {
  const { t } = useTranslation();
  const shown = places.find(({ pass }) => !pass) ?? places[0];
  if (!shown) return null;
  return <p className="caption">{t('places.numbered', { number: shown.at.join(' › ') })}</p>;
}

function isOutside(value: number | null, { min, max }: Measurement): boolean {
  if (value === null) return min !== null || max !== null;
  return value < (min ?? value) || value > (max ?? value);
}

function Place(props: { place: PlaceOutcome; measurements: Measurement[] }): ReactNode {
  const { t } = useTranslation();
  const readings = useReadings();
  const { at, pass, values, text } = props.place;
  const Mark = pass ? CircleCheck : CircleX;
  return (
    <li data-pass={pass}>
      <Mark role="img" aria-label={t(pass ? 'results.pass' : 'results.fail')} />
      <strong>{at.join(' › ')}</strong>
      <span className="place-values">
        {text !== undefined && <span>{visible(text)}</span>}
        {props.measurements.map((measurement) => {
          const value = values[measurement.name] ?? null;
          const isFault = !pass && isOutside(value, measurement);
          if (value === null && !isFault) return null;
          return (
            <span key={measurement.name} data-fault={isFault || undefined}>
              {say(measurement.title)} {readings.value({ ...measurement, value })}
            </span>
          );
        })}
      </span>
    </li>
  );
}
