import { t } from 'i18next';
import { reasonOf } from '../../../../shared/errors.ts';
import type { Step } from '../../../components/Progress.tsx';
import { announce } from '../../../components/Toasts.tsx';
import { callStation } from '../../../connection/calls.ts';
import { upload } from '../../../connection/transfers.ts';

const MOST_REFUSALS_SHOWN = 5;

/** Adds each file that is an image, and then rejects with the reasons if any was not. */
export async function addImages(collection: string, files: File[], step: Step): Promise<void> {
  const refusals: string[] = [];
  for (const [done, file] of files.entries()) {
    const { signal, onProgress } = step(t('recording.adding', { name: file.name }));
    await upload(file, {
      signal,
      onProgress: (share) => onProgress((done + share) / files.length),
    })
      .then((id) => callStation('collections.add', { name: collection, upload: id }))
      .catch((error) => refusals.push(reasonOf(error)));
    signal.throwIfAborted();
  }
  announce(t('recording.added', { count: files.length - refusals.length }));
  if (refusals.length > 0) throw new Error(refusals.slice(0, MOST_REFUSALS_SHOWN).join('\n'));
}
