import { FileArchive } from 'lucide-react';
import { type DragEvent, type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useFormat } from '../language/format.ts';

/** A file that has come from the station. A press saves it, and it can be dragged into a folder. */
export function ReadyFile({ file }: { file: File }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const made = URL.createObjectURL(file);
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [file]);
  const onDragStart = ({ dataTransfer }: DragEvent): void =>
    dataTransfer.setData('DownloadURL', `application/octet-stream:${file.name}:${url}`);
  return (
    <a className="ready-file" href={url} download={file.name} onDragStart={onDragStart}>
      <FileArchive />
      <span>
        <strong>{t('exchange.ready', { name: file.name, size: format.bytes(file.size) })}</strong>
        <span className="caption">{t('exchange.dragHint')}</span>
      </span>
    </a>
  );
}
