import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../../components/Button.tsx';
import { Confirm } from '../../../components/Dialog.tsx';
import { announce, announceFailure } from '../../../components/Toasts.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import type { ToolProps } from './bench.tsx';

interface Props extends Pick<ToolProps, 'tuning'> {
  /** The camera has a reference already, so the button asks first. */
  replaces: boolean;
  /** The number of an earlier reference to use again, in place of the live image. */
  earlier?: number | undefined;
  onTaken?(): void;
}

export function TakeReference({ tuning, replaces, earlier, onTaken }: Props): ReactNode {
  const { t } = useTranslation();
  const [asking, setAsking] = useState(false);
  const refusal =
    useRefusal('references.take') ?? (tuning.recipe.hasDraft && t('tools.referenceNeedsRevision'));
  const again = earlier !== undefined;
  const verb = t(again ? 'tools.useReference' : 'tools.takeReference');
  const take = async (): Promise<void> => {
    await callStation('references.take', { deviceId: tuning.device.id, number: earlier });
    announce(t('tools.referenceTaken'));
    onTaken?.();
  };

  return (
    <>
      <Button
        disabledBecause={refusal}
        onPress={() => (replaces ? setAsking(true) : take().catch(announceFailure))}
      >
        {verb}
      </Button>
      {asking && (
        <Confirm
          title={t('tools.replaceReference')}
          verb={verb}
          disabledBecause={refusal}
          onConfirm={take}
          onClose={() => setAsking(false)}
        >
          {t(again ? 'tools.useReferenceHint' : 'tools.takeReferenceHint')}
        </Confirm>
      )}
    </>
  );
}
