import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Dialog } from '../../components/Dialog.tsx';
import { Pending } from '../../components/Placeholder.tsx';
import { useWatch } from '../../connection/watch.ts';
import { PageView } from '../../pages/PageView.tsx';
import '../../pages/pages.css';

/** The page `alarm-KIND`, or the general one for a kind that has none. */
export function AlarmHelp({ kind, onClose }: { kind: string; onClose(): void }): ReactNode {
  const { t, i18n } = useTranslation();
  const lang = i18n.language;
  const [name, open] = useState(`alarm-${kind}`);
  const own = useWatch('pages.get', { name, lang });
  const general = useWatch(
    'pages.get',
    own.error?.code === 'not_found' ? { name: 'alarm', lang } : null,
  );
  const { value, error } = own.error?.code === 'not_found' ? general : own;
  return (
    <Dialog title={t('alarms.help')} size="full" onClose={onClose}>
      <div className="panel sheet">
        {value ? <PageView page={value} onOpen={open} /> : <Pending error={error} />}
      </div>
    </Dialog>
  );
}
