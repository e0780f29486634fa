import { type ReactNode, useEffect, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { openedFile } from '../../../../shared/link.ts';
import { Pending } from '../../../components/Placeholder.tsx';
import { announceFailure } from '../../../components/Toasts.tsx';
import { goTo } from '../../../frame/navigation.ts';
import { ImportDialog } from './ImportDialog.tsx';

async function fetchFile(key: string, name: string): Promise<File> {
  const response = await fetch(`${openedFile.path}${key}`);
  if (!response.ok) throw new Error(response.statusText);
  return new File([await response.blob()], name);
}

/** Offers to import a file that was opened with Sightline, as by a double click. */
export function OpenedFile({ item }: { item: string }): ReactNode {
  const { t } = useTranslation();
  const [file, setFile] = useState<File | null>(null);
  useEffect(() => {
    const key = item.slice(openedFile.item.length);
    const name = new URLSearchParams(`name=${key.slice(key.indexOf(':') + 1)}`).get('name') ?? '';
    fetchFile(key, name).then(setFile, () => {
      announceFailure(t('exchange.unreadable', { name }));
      goTo('recipes');
    });
  }, [item, t]);
  return file ? <ImportDialog file={file} onClose={() => goTo('recipes')} /> : <Pending />;
}
