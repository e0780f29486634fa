import {
  CircleCheck,
  CircleHelp,
  CirclePause,
  CircleX,
  Hourglass,
  OctagonAlert,
} from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceStatus } from '../../../shared/contract/devices.ts';
import type { Period } from '../../../shared/contract/results.ts';
import { useOnline } from '../../connection/connection.ts';
import { useFormat } from '../../language/format.ts';
import { say } from '../../language/say.ts';

interface Props {
  devices: DeviceStatus[];
  /** The last part, if it is of the active recipe. */
  newest: Period['newest'];
  paused: boolean;
}

const ICONS = {
  pass: CircleCheck,
  fail: CircleX,
  waiting: Hourglass,
  paused: CirclePause,
  fault: OctagonAlert,
  unknown: CircleHelp,
};
/** A verdict loses its colour after this long, so that a line that stands does not look green. */
const FRESH_MS = 30_000;
const FRESH_PAUSED_MS = 3000;

/** Goes by the age that the station gives, since this panel's clock may differ from the station's. */
function useIsFresh(newest: Period['newest'], freshMs: number): boolean {
  const judgedAt = useMemo(() => performance.now() - (newest?.ageMs ?? 0), [newest]);
  const id = newest?.last.id;
  const [agedId, setAgedId] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setAgedId(id), judgedAt + freshMs - performance.now());
    return () => clearTimeout(timer);
  }, [id, judgedAt, freshMs]);
  return agedId !== id && performance.now() < judgedAt + freshMs;
}

export function BigVerdict({ devices, newest, paused }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const online = useOnline();
  // A part from before the inspections started is that of another run.
  const inspections = devices.filter(({ kind }) => kind === 'inspection');
  const isOfThisRun = inspections.every(({ since }) => newest && newest.last.time >= since);
  const last = isOfThisRun ? newest?.last : undefined;
  const isFresh = useIsFresh(newest, paused ? FRESH_PAUSED_MS : FRESH_MS);

  const failed = devices.find(({ state }) => state === 'failed');
  const stateOf = (): keyof typeof ICONS => {
    if (!online) return 'unknown';
    if (failed) return 'fault';
    if (last && isFresh) return last.pass ? 'pass' : 'fail';
    return paused ? 'paused' : 'waiting';
  };
  const state = stateOf();
  const Icon = ICONS[state];
  const word = t(`run.states.${state}`);
  const isVerdict = state === 'pass' || state === 'fail';
  const time = last ? format.time(last.time) : '';
  const hint = {
    pass: last?.code,
    fail: say(last?.reasonPhrase ?? last?.reason),
    unknown: t('connection.offline'),
    fault: t('run.faultHint', { name: failed?.name ?? '' }),
    waiting: t('run.waitingHint'),
    paused: t('run.pausedHint'),
  }[state];
  return (
    <div
      className="big-verdict"
      data-state={state}
      role="status"
      aria-label={t('run.verdict')}
      aria-live="off"
    >
      <strong style={{ '--letters': word.length } as CSSProperties}>
        <Icon /> {word}
      </strong>
      <p>{hint?.replace(/(\d) (?=mm|px|%)/g, '$1\u00a0')}</p>
      {last && (
        <small>
          {isVerdict
            ? t('run.lastPart', { id: last.id, time })
            : t(last.pass ? 'run.lastPassed' : 'run.lastFailed', { time })}
        </small>
      )}
    </div>
  );
}
