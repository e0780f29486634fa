import { ThumbsDown, ThumbsUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Label } from '../../shared/contract/inspection.ts';
import type { StoredResult } from '../../shared/contract/results.ts';
import { Button } from '../components/Button.tsx';
import { announceFailure } from '../components/Toasts.tsx';
import { callStation } from '../connection/calls.ts';
import { useWatch } from '../connection/watch.ts';

const ICONS = { good: ThumbsUp, bad: ThumbsDown };

/** Keeps a result's image as a known one of its inspection. A second tap lets go of it. */
export function KnownMarks({ result }: { result: StoredResult }): ReactNode {
  const { t } = useTranslation();
  const image = { deviceId: result.deviceId, image: `result:${result.id}` };
  const known = useWatch('inspection.markOf', image).value?.label;
  const toggle = (label: Label): Promise<unknown> =>
    callStation('inspection.mark', { ...image, label: label === known ? null : label });
  return (
    <div className="result-marks">
      {Label.options.map((label) => (
        <Button
          key={label}
          icon={ICONS[label]}
          aria-pressed={label === known}
          disabledBecause={!result.hasImage && label !== known && t('results.noImage')}
          onPress={() => toggle(label).catch(announceFailure)}
        >
          {t(`setup.marks.${label}`)}
        </Button>
      ))}
    </div>
  );
}
