import { GraduationCap, ListPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../../../components/action.ts';
import { Button } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { announce, announceFailure } from '../../../components/Toasts.tsx';
import { callUndoably } from '../steps.ts';
import type { ToolProps } from './setup.ts';

export function Teaching({ setup: { tuning, sample, whyNot }, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const [asking, setAsking] = useState(false);
  const isTaught = sample?.taught.includes(tool.id);
  const teach = async (add: boolean): Promise<void> => {
    await tuning.edits.settled();
    await callUndoably('inspection.teach', { deviceId: tuning.device.id, toolId: tool.id, add });
    announce(t('setup.taught', { name: tool.name }));
  };
  const first = useAction(() => teach(false).catch(announceFailure));
  const more = useAction(() => teach(true).catch(announceFailure));
  return (
    <>
      <div className="side-by-side">
        <Button
          look={isTaught ? 'plain' : 'primary'}
          icon={GraduationCap}
          disabledBecause={whyNot ?? (!sample && t('setup.needsImage'))}
          isPending={first.busy}
          onPress={isTaught ? () => setAsking(true) : first.run}
        >
          {t(isTaught ? 'setup.reteach' : 'setup.teach')}
        </Button>
        {isTaught && tool.info?.teaches === 'many' && (
          <Button icon={ListPlus} disabledBecause={whyNot} isPending={more.busy} onPress={more.run}>
            {t('setup.teachMore')}
          </Button>
        )}
      </div>
      <p className="caption">
        {t(sample ? (isTaught ? 'setup.taughtHint' : 'setup.teachHint') : 'setup.noSample')}
      </p>
      {asking && (
        <Confirm
          title={t('setup.reteachTitle', { name: tool.name })}
          verb={t('setup.reteach')}
          disabledBecause={whyNot}
          onConfirm={() => teach(false)}
          onClose={() => setAsking(false)}
        >
          {t(tool.info?.teaches === 'many' ? 'setup.reteachManyHint' : 'setup.reteachHint')}
        </Confirm>
      )}
    </>
  );
}
