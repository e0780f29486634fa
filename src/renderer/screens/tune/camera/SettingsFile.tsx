import { Download, FileInput } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import type { SettingsPreview } from '../../../../shared/contract/cameras.ts';
import { Button } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { download, fileTime } from '../../../components/download.ts';
import { chooseFiles, useFileDrop } from '../../../components/files.ts';
import { Note } from '../../../components/Note.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { endTransfer, upload } from '../../../connection/transfers.ts';
import type { Tuning } from '../tuning.ts';
import { SettingsDialog } from './SettingsDialog.tsx';
import { withinFields } from './within-fields.ts';

interface SettingsFile {
  /** For the element on which a file may be dropped. */
  dropProps: ReturnType<typeof useFileDrop>;
  buttons: ReactNode;
  /** The progress, the preview, or what went wrong. */
  outcome: ReactNode;
}

/** Takes a camera's settings from the file of a vendor's viewer, and saves them as one. */
export function useSettingsFile(tuning: Tuning): SettingsFile {
  const { t } = useTranslation();
  const { device, camera, fields, featuresField, edits } = tuning;
  const deviceId = device.id;
  const work = useLongWork();
  const [read, setRead] = useState<{ deviceId: string; name: string; preview: SettingsPreview }>();
  const [takenKey, setTakenKey] = useState<string>();
  const refusal = useStore(edits.open).find(
    (edit) => edit.deviceId === deviceId && edit.key === takenKey,
  )?.refusal;
  const hasFeatures = featuresField !== undefined || fields.some(({ feature }) => feature);
  const noCamera = t(tuning.isLive ? 'features.offline' : 'prepare.needsCamera');
  const whyNotNow = (!camera && noCamera) || (work.busy && t('app.loading'));
  const whyNoImport = useRefusal('draft.editDevice') ?? whyNotNow;
  const whyNoExport = useRefusal('cameras.exportSettings') ?? whyNotNow;

  const open = ([file, ...more]: File[]): void =>
    work.start(async (step) => {
      if (!file) return;
      if (more.length > 0) throw new Error(t('settingsFile.oneFile'));
      const progress = step(t('settingsFile.reading', { name: file.name }));
      const id = await upload(file, progress);
      const whole = await callStation('cameras.previewSettings', { deviceId, upload: id }).finally(
        () => endTransfer(id),
      );
      progress.signal.throwIfAborted();
      const preview = featuresField ? whole : withinFields(whole, fields);
      setRead({ deviceId, name: file.name, preview });
    });
  const save = (): void =>
    work.start(async () => {
      const text = await callStation('cameras.exportSettings', { deviceId });
      download(`${device.name}_${fileTime(Date.now())}.pfs`, new Blob([text]));
    });
  const take = ({ features, unset }: SettingsPreview): void => {
    const values = { ...features, ...Object.fromEntries(unset.map((name) => [name, undefined])) };
    setRead(undefined);
    setTakenKey(Object.keys(values).join());
    tuning.setFeatures(values);
  };

  return {
    dropProps: useFileDrop(hasFeatures && !whyNoImport ? open : null),
    buttons: hasFeatures && (
      <div className="field-group">
        <h3 className="overline">{t('settingsFile.title')}</h3>
        <div className="settings-file">
          <p className="caption">{t('settingsFile.hint')}</p>
          <Button
            icon={FileInput}
            disabledBecause={whyNoImport}
            onPress={() => chooseFiles('.pfs,.mfs,.ini,.txt,.xml', false, open)}
          >
            {t('settingsFile.import')}
          </Button>
          <Button icon={Download} disabledBecause={whyNoExport} onPress={save}>
            {t('settingsFile.export')}
          </Button>
        </div>
      </div>
    ),
    outcome: hasFeatures && (
      <>
        {work.failed ? (
          <Dialog title={t('settingsFile.title')} onClose={work.dismiss}>
            {work.status}
          </Dialog>
        ) : (
          work.status
        )}
        {refusal && (
          <Note tone="error">{t('settingsFile.notTaken', { reason: refusal.message })}</Note>
        )}
        {read?.deviceId === deviceId && (
          <SettingsDialog
            name={read.name}
            preview={read.preview}
            onTake={() => take(read.preview)}
            onClose={() => setRead(undefined)}
          />
        )}
      </>
    ),
  };
}
