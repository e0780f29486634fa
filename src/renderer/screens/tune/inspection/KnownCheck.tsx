import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { ChangeFindings, ProposedChange } from '../../../../shared/contract/inspection.ts';
import { StationError } from '../../../../shared/errors.ts';
import { Confirm } from '../../../components/Dialog.tsx';
import { Note } from '../../../components/Note.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { Thumbnail } from '../../../components/Thumbnail.tsx';
import { callStation } from '../../../connection/calls.ts';
import { followJob, type Progress } from '../../../connection/transfers.ts';
import { say } from '../../../language/say.ts';
import type { CheckSteps, Found } from '../checked-draft.ts';
import './inspection.css';

interface KnownCheck {
  /** Whether to make the change: nothing speaks against it, or the user has accepted what does. */
  passes(change: ProposedChange): Promise<boolean>;
  /** For a check that takes more steps than that. Undefined if it was cancelled. */
  run<T>(flow: (steps: CheckSteps) => Promise<T>): Promise<T | undefined>;
  busy: boolean;
  /** Its progress, or its question. */
  status: ReactNode;
}

interface Question {
  kind: ProposedChange['kind'];
  found: Found;
  answer(accepted: boolean): void;
}

async function find(change: ProposedChange, progress: Progress): Promise<Found> {
  const found = await followJob(progress, (job) =>
    callStation('inspection.check', { change, job }),
  ).catch((failure) => {
    const error = StationError.from(failure);
    // The station would refuse the change itself for this reason, so there is nothing to ask.
    const isRefusal =
      error.code === 'conflict' || (error.code === 'invalid_params' && change.kind === 'variable');
    if (isRefusal) throw error;
    return { unchecked: error.message };
  });
  progress.signal.throwIfAborted();
  return found;
}

/**
 * The check of a change against the known images and the camera's geometry. It is cancelled when its
 * component goes, unless it `goesOn`.
 */
export function useKnownCheck({ goesOn = false } = {}): KnownCheck {
  const { t } = useTranslation();
  const work = useLongWork({ goesOn });
  const [question, ask] = useState<Question | null>(null);
  const isShown = useRef(false);
  useEffect(() => {
    isShown.current = true;
    return () => {
      isShown.current = false;
    };
  }, []);

  const accepts: CheckSteps['accepts'] = async ({ kind }, found) => {
    if ('wrong' in found && found.wrong.length + found.misfits.length === 0) return true;
    if (!isShown.current) throw new Error(t('trial.notCommitted'));
    return new Promise<boolean>((answer) => ask({ kind, found, answer })).finally(() => ask(null));
  };
  const run: KnownCheck['run'] = (flow) =>
    new Promise((resolve, reject) =>
      work.start((step) => {
        const progress = step(t('trial.checking'));
        const { signal } = progress;
        return flow({ find: (change) => find(change, progress), accepts }).then(
          (result) => resolve(signal.aborted ? undefined : result),
          (error) => (signal.aborted ? resolve(undefined) : reject(error)),
        );
      }),
    );
  return {
    run,
    passes: (change) =>
      run(async (steps) => steps.accepts(change, await steps.find(change))).then(Boolean),
    busy: work.busy,
    status: question ? <Asking {...question} /> : work.status,
  };
}

function Asking({ kind, found, answer }: Question): ReactNode {
  const { t } = useTranslation();
  return (
    <Confirm
      title={t(`trial.question.${kind}`)}
      verb={t(`trial.anyway.${kind}`)}
      onConfirm={async () => answer(true)}
      onClose={() => answer(false)}
    >
      {'unchecked' in found ? (
        t('trial.unchecked', { reason: found.unchecked })
      ) : (
        <Findings {...found} isDraft={kind === 'draft'} />
      )}
    </Confirm>
  );
}

function Findings({ wrong, misfits, isDraft }: ChangeFindings & { isDraft: boolean }): ReactNode {
  const { t } = useTranslation();
  const whose = ({ recipe, device }: { recipe: string; device: string }): string =>
    isDraft ? device : `${recipe} › ${device}`;
  return (
    <div className="stack">
      {misfits.length > 0 && <Note tone="warning">{t('trial.misfits')}</Note>}
      {misfits.map((misfit) => (
        <div key={whose(misfit) + misfit.message}>
          <p>{say(misfit.messagePhrase)}</p>
          <p className="caption">{whose(misfit)}</p>
        </div>
      ))}
      {wrong.length > 0 && (
        <Note tone="warning">
          {isDraft
            ? t('trial.wrong', { count: wrong.length })
            : t('trial.wrongAfter', { count: wrong.length })}
        </Note>
      )}
      {wrong.map((image) => (
        <div key={image.image} className="row">
          <Thumbnail jpeg={image.thumbnail} />
          <div className="spread">
            <strong>
              {image.known && image.thumbnail
                ? t(`trial.isWrong.${image.known}`)
                : t('trial.unreadable')}
            </strong>
            <p className="caption">
              {[whose(image), image.name, say(image.draft.reasonPhrase ?? image.draft.reason)]
                .filter(Boolean)
                .join(' · ')}
            </p>
          </div>
        </div>
      ))}
    </div>
  );
}
