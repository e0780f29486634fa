import { useState } from 'react';
import { useTranslation } from 'react-i18next';
import {
  type GoodParts,
  MOST_IMAGES_AT_ONCE,
  type TeachingReport,
} from '../../../../../shared/contract/examples.ts';
import { type Step, useLongWork } from '../../../../components/Progress.tsx';
import { announce } from '../../../../components/Toasts.tsx';
import { endTransfer, followJob, upload } from '../../../../connection/transfers.ts';
import { callUndoably } from '../../steps.ts';
import type { ToolProps } from '../setup.ts';

interface Teaching {
  teach(from: GoodParts): void;
  teachFiles(files: File[]): void;
  work: ReturnType<typeof useLongWork>;
  /** Of the last teaching, unless it taught all that it was offered. */
  report: TeachingReport | undefined;
}

/** Teaches a tool many images as one step for Undo. `onAllTaught` hears when nothing is left to tell. */
export function useTeaching({ setup, tool }: ToolProps, onAllTaught: () => void): Teaching {
  const { t } = useTranslation();
  const work = useLongWork();
  const [report, setReport] = useState<TeachingReport>();
  const { device, edits } = setup.tuning;

  const send = async (from: GoodParts, step: Step): Promise<void> => {
    await edits.settled();
    const label = t(from.kind === 'parts' ? 'examples.awaiting' : 'examples.teaching');
    const input = { deviceId: device.id, toolId: tool.id, from };
    const answer = await followJob(step(label), (job) =>
      callUndoably(
        'examples.teach',
        { ...input, job },
        undefined,
        ({ taught }) => taught.length > 0,
      ),
    );
    const count = answer.taught.length;
    if (count === 0 || answer.skipped.length > 0 || answer.left > 0) return setReport(answer);
    announce(t('examples.taught', { count }));
    onAllTaught();
  };
  const sendFiles = async (files: File[], step: Step): Promise<void> => {
    if (files.length > MOST_IMAGES_AT_ONCE)
      throw new Error(t('examples.tooMany', { most: MOST_IMAGES_AT_ONCE }));
    const uploads: string[] = [];
    const { signal, onProgress: showShare } = step(t('examples.sending'));
    const onProgress = (ofFile: number): void =>
      showShare((uploads.length + ofFile) / files.length);
    try {
      for (const file of files) uploads.push(await upload(file, { signal, onProgress }));
      await send({ kind: 'uploads', uploads }, step);
    } finally {
      for (const id of uploads) endTransfer(id);
    }
  };
  const start: typeof work.start = (run) => {
    setReport(undefined);
    work.start(run);
  };
  return {
    work,
    report,
    teach: (from) => start((step) => send(from, step)),
    teachFiles: (files) => files.length > 0 && start((step) => sendFiles(files, step)),
  };
}
