import { ImageOff, Trash2, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ShownExample } from '../../../../../shared/contract/examples.ts';
import { IconButton } from '../../../../components/Button.tsx';
import { Dialog } from '../../../../components/Dialog.tsx';
import { Placeholder } from '../../../../components/Placeholder.tsx';
import { Thumbnail } from '../../../../components/Thumbnail.tsx';
import { announce, announceFailure } from '../../../../components/Toasts.tsx';
import { catchUp } from '../../../../connection/watch.ts';
import { useFormat } from '../../../../language/format.ts';
import { callUndoably } from '../../steps.ts';
import type { ToolProps } from '../setup.ts';

interface Props extends ToolProps {
  examples: ShownExample[];
  onClose(): void;
}

/** The pictures that a tool has been taught. Those that are unlike the rest come first. */
export function TaughtImages({ setup, tool, examples, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const [leaving, setLeaving] = useState<string>();
  const remove = async ({ key, name }: ShownExample): Promise<void> => {
    const target = { deviceId: setup.tuning.device.id, toolId: tool.id };
    setLeaving(key);
    try {
      await callUndoably('examples.forget', { ...target, keys: [key] });
      announce(t('examples.removed', { name }));
      await catchUp('examples.list', target);
    } catch (error) {
      announceFailure(error);
    }
    setLeaving(undefined);
  };
  const isWaiting = (key: string): boolean => leaving !== undefined && leaving !== key;
  return (
    <Dialog title={t('examples.images')} size="full" onClose={onClose}>
      {examples.length === 0 && <Placeholder icon={ImageOff} title={t('examples.none')} />}
      <ul className="image-choices taught-images">
        {examples
          .toSorted((a, b) => Number(b.isOdd) - Number(a.isOdd))
          .map((example) => (
            <li key={example.key} className="image-choice" data-odd={example.isOdd || undefined}>
              <Thumbnail jpeg={example.thumbnail} />
              {example.isOdd && (
                <span className="badge">
                  <TriangleAlert size={14} /> {t('examples.isOdd')}
                </span>
              )}
              <div className="row">
                <span className="spread">
                  <span className="clipped">{example.name}</span>
                  {example.score !== null && (
                    <span className="caption">
                      {t('examples.score', { score: format.number(Math.round(example.score)) })}
                    </span>
                  )}
                </span>
                <IconButton
                  icon={Trash2}
                  label={t('examples.remove', { name: example.name })}
                  disabledBecause={setup.whyNot ?? (isWaiting(example.key) && t('app.loading'))}
                  isPending={leaving === example.key}
                  onPress={() => remove(example)}
                />
              </div>
            </li>
          ))}
      </ul>
    </Dialog>
  );
}
