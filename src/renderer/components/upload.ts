import { useEffect, useRef } from 'react';
import { useTranslation } from 'react-i18next';
import { endTransfer, upload } from '../connection/transfers.ts';
import type { Step } from './Progress.tsx';

/** Sends a file when its upload's id is first asked for, and lets go of it with the component. */
export function useUpload(file: File | null): (step: Step) => Promise<string> {
  const { t } = useTranslation();
  const id = useRef<string | null>(null);
  useEffect(() => () => void (id.current && endTransfer(id.current)), []);
  return async (step) => {
    if (file) id.current ??= await upload(file, step(t('exchange.sending', { name: file.name })));
    return id.current ?? '';
  };
}
