import { CircleCheck, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Phrase } from '../../shared/phrase.ts';
import { say } from '../language/say.ts';
import './results.css';

/** Pass or fail in a line of text, with the reason if it is given. */
export function Verdict({
  pass,
  reason,
}: {
  pass: boolean;
  reason?: Phrase | string | null;
}): ReactNode {
  const { t } = useTranslation();
  return (
    <span className="verdict" data-pass={pass}>
      {pass ? <CircleCheck /> : <CircleX />}
      <strong>{t(pass ? 'results.pass' : 'results.fail')}</strong>
      {reason && <span title={say(reason)}>{say(reason)}</span>}
    </span>
  );
}
