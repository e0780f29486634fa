import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { TriedImage } from '../../../../shared/contract/inspection.ts';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { reasonOf } from '../../../../shared/errors.ts';
import { Confirm } from '../../../components/Dialog.tsx';
import { Note } from '../../../components/Note.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { Thumbnail } from '../../../components/Thumbnail.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { say } from '../../../language/say.ts';
import { isInspection } from './tool-fields.ts';
import { wronglyJudged } from './trials.ts';
import './inspection.css';

interface KnownCheck {
  /** Commits if the draft gets every known image right, and otherwise asks first. */
  guard(
    devices: Pick<DeviceEntry, 'id' | 'type'>[],
    commit: () => Promise<unknown>,
  ): Promise<unknown>;
  busy: boolean;
  /** Its progress, or its question. */
  status: ReactNode;
}

export function useKnownCheck(): KnownCheck {
  const { t } = useTranslation();
  // Whoever taps Commit and goes to another screen expects the commit to be made.
  const work = useLongWork({ goesOn: true });
  const isShown = useRef(false);
  useEffect(() => {
    isShown.current = true;
    return () => {
      isShown.current = false;
    };
  }, []);
  const [asking, ask] = useState<{
    found: TriedImage[] | string;
    commit(): Promise<unknown>;
  } | null>(null);
  const guard: KnownCheck['guard'] = async (devices, commit) => {
    if (!devices.some(isInspection)) return commit();
    work.start(async (step) => {
      const progress = step(t('trial.checking'));
      const found = await wronglyJudged(devices, progress).catch(reasonOf);
      progress.signal.throwIfAborted();
      if (found.length === 0) await commit().catch(announceFailure);
      else if (isShown.current) ask({ found, commit });
      else announceFailure(new Error(t('trial.notCommitted')));
    });
  };
  const question = asking && (
    <Confirm
      title={t('trial.commitTitle')}
      verb={t('trial.commitAnyway')}
      allowed
      onConfirm={asking.commit}
      onClose={() => ask(null)}
    >
      {typeof asking.found === 'string' ? (
        t('trial.unchecked', { reason: asking.found })
      ) : (
        <WrongImages images={asking.found} />
      )}
    </Confirm>
  );
  return { guard, busy: work.busy, status: question ?? work.status };
}

function WrongImages({ images }: { images: TriedImage[] }): ReactNode {
  const { t } = useTranslation();
  return (
    <div className="stack">
      <Note tone="warning">{t('trial.wrong', { count: images.length })}</Note>
      {images.map(({ image, name, known, draft, thumbnail }) => (
        <div key={image} className="row">
          <Thumbnail jpeg={thumbnail} />
          <div className="spread">
            <strong>{known && t(`trial.isWrong.${known}`)}</strong>
            <p className="caption">
              {[name, say(draft.reasonPhrase ?? draft.reason)].filter(Boolean).join(' · ')}
            </p>
          </div>
        </div>
      ))}
    </div>
  );
}
