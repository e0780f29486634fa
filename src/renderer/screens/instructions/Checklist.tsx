import { CircleCheck, ClipboardCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Changeover } from '../../../shared/contract/pages.ts';
import { useAction } from '../../components/action.ts';
import { Button } from '../../components/Button.tsx';
import { Check } from '../../components/Check.tsx';
import { Note } from '../../components/Note.tsx';
import { callStation, useRefusal } from '../../connection/calls.ts';
import { useWatch } from '../../connection/watch.ts';
import { goTo } from '../../frame/navigation.ts';
import { useRemembered } from '../../frame/remembered.ts';
import { useFormat } from '../../language/format.ts';

/** `items` is the page's `checklist`, whatever its author has put there. */
export function Checklist(props: { changeover: Changeover; items: unknown }): ReactNode {
  const { t, i18n } = useTranslation();
  const format = useFormat();
  const { since, confirmed } = props.changeover;
  const items = Array.isArray(props.items) ? props.items.map(String) : [];
  const refusal = useRefusal('changeover.confirm');
  const [ticked, setTicked] = useRemembered<string[]>(`checklist ${since}`, []);
  const keys = items.map((item, at) => `${at} ${item}`);
  const confirm = useAction(() =>
    callStation('changeover.confirm', { since, lang: i18n.language, items }),
  );
  return (
    <section className="panel sheet checklist" aria-label={t('instructions.checklist')}>
      <header className="sheet-heading">
        <h2>{t('instructions.checklist')}</h2>
      </header>
      <div className="scrolling" tabIndex={confirmed || refusal ? 0 : undefined}>
        {keys.map((key, at) => (
          <Check
            key={key}
            isDisabled={refusal !== undefined || confirmed !== null}
            isSelected={confirmed !== null || ticked.includes(key)}
            onChange={(on) =>
              setTicked(on ? [...ticked, key] : ticked.filter((other) => other !== key))
            }
          >
            {items[at]}
          </Check>
        ))}
      </div>
      {confirm.error && <Note tone="error">{confirm.error.message}</Note>}
      <footer>
        {confirmed ? (
          <p className="row" role="status">
            <CircleCheck />
            {t(confirmed.by ? 'instructions.confirmedBy' : 'instructions.confirmed', {
              time: format.dateTime(confirmed.time),
              user: confirmed.by ?? '',
            })}
          </p>
        ) : (
          <Button
            look="primary"
            icon={ClipboardCheck}
            disabledBecause={
              refusal ?? (keys.some((key) => !ticked.includes(key)) && t('instructions.tickAll'))
            }
            isPending={confirm.busy}
            onPress={confirm.run}
          >
            {t('instructions.confirm')}
          </Button>
        )}
      </footer>
    </section>
  );
}

export function ChangeoverBanner(): ReactNode {
  const { t } = useTranslation();
  const changeover = useWatch('changeover.get', {}).value;
  if (!changeover || changeover.confirmed) return null;
  const actions = (
    <Button icon={ClipboardCheck} onPress={() => goTo('instructions')}>
      {t('instructions.openChecklist')}
    </Button>
  );
  return (
    <Note tone="warning" actions={actions}>
      {t('instructions.waiting')}
    </Note>
  );
}
