import { Download, FilePlus, Files, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Button, IconButton } from '../../../components/Button.tsx';
import { Dialog } from '../../../components/Dialog.tsx';
import { download } from '../../../components/download.ts';
import { chooseFiles, useFileDrop } from '../../../components/files.ts';
import { Placeholder } from '../../../components/Placeholder.tsx';
import { useLongWork } from '../../../components/Progress.tsx';
import { useRows } from '../../../components/rows.ts';
import { callStation, useRefusal } from '../../../connection/calls.ts';
import { fetchDownload, upload } from '../../../connection/transfers.ts';
import { useWatch } from '../../../connection/watch.ts';
import { useFormat } from '../../../language/format.ts';
import { callUndoably } from '../steps.ts';
import type { DeviceDialogProps } from '../tuning.ts';

export function FilesDialog({ tuning: { device }, onClose }: DeviceDialogProps): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const deviceId = device.id;
  const files = useWatch('files.list', { deviceId }).value;
  const { scroller, list, rows } = useRows(files ?? [], 56);
  const work = useLongWork();
  const refusal = useRefusal('draft.putFile') ?? (work.busy && t('tune.filesUnderWay'));

  const add = (chosen: File[]): void =>
    work.start(async (step) => {
      for (const file of chosen) {
        const id = await upload(file, step(t('exchange.sending', { name: file.name })));
        await callUndoably('draft.putFile', { deviceId, upload: id });
      }
    });
  const save = (path: string): void =>
    work.start(async (step) => {
      const offered = await callStation('files.download', { deviceId, path });
      download(offered.name, await fetchDownload(offered, step(t('exchange.fetching', offered))));
    });
  const actions = (
    <Button icon={FilePlus} disabledBecause={refusal} onPress={() => chooseFiles('', true, add)}>
      {t('deviceMenu.addFiles')}
    </Button>
  );
  return (
    <Dialog
      title={t('deviceMenu.filesOf', { name: device.name })}
      size="wide"
      actions={actions}
      onClose={onClose}
    >
      {work.status}
      <div
        className="collections device-files"
        ref={scroller}
        {...useFileDrop(refusal ? null : add)}
      >
        {files?.length === 0 && (
          <Placeholder
            icon={Files}
            title={t('deviceMenu.noFiles')}
            hint={t('deviceMenu.noFilesHint')}
          />
        )}
        <ul style={list}>
          {rows.map(({ item: { path, size }, style }) => (
            <li key={path} className="row" style={style}>
              <span className="spread clipped" title={path}>
                {path}
              </span>
              <span className={size === null ? 'problem' : 'soft'}>
                {size === null ? t('deviceMenu.fileGone') : format.bytes(size)}
              </span>
              <IconButton
                icon={Download}
                label={t('deviceMenu.saveFile', { path })}
                disabledBecause={refusal}
                onPress={() => save(path)}
              />
              <IconButton
                icon={Trash2}
                label={t('deviceMenu.removeFile', { path })}
                disabledBecause={refusal}
                onPress={() =>
                  work.start(() => callUndoably('draft.removeFile', { deviceId, path }))
                }
              />
            </li>
          ))}
        </ul>
      </div>
    </Dialog>
  );
}
