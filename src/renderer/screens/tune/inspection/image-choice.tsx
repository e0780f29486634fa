import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useFileDrop } from '../../../components/files.ts';
import { useLongWork } from '../../../components/Progress.tsx';
import { callStation } from '../../../connection/calls.ts';
import { endTransfer, upload } from '../../../connection/transfers.ts';
import { addImages } from '../image/add-images.ts';
import { ImageChooser } from './ImageChooser.tsx';
import type { Setup } from './setup.ts';

interface ImageChoice {
  open(): void;
  /** For the element on which files may be dropped. */
  dropProps: ReturnType<typeof useFileDrop>;
  /** The dialog, and the progress of files or what went wrong with them. */
  outcome: ReactNode;
}

/** Lets the engineer choose the held image. One file is held as it is, and several go into a collection. */
export function useImageChoice({ tuning: { device, recipe }, may }: Setup): ImageChoice {
  const { t } = useTranslation();
  const deviceId = device.id;
  const work = useLongWork();
  const [isOpen, setOpen] = useState(false);
  // A recipe that does not run may have no results of its own yet.
  const [source, setSource] = useState(recipe.active ? 'result' : 'result:all');

  const takeFiles = (files: File[]): void => {
    const [first] = files;
    if (!first) return;
    setOpen(false);
    work.start(async (step) => {
      if (files.length > 1) {
        // The brackets keep an id that ends in a dot from ending the folder's name.
        const collection = `Setup (${recipe.id})`;
        await addImages(collection, files, step);
        setSource(`collection:${collection}`);
        return setOpen(true);
      }
      const id = await upload(first, step(t('exchange.sending', { name: first.name })));
      await callStation('inspection.takeSample', { deviceId, upload: id }).finally(() =>
        endTransfer(id),
      );
    });
  };
  return {
    open() {
      work.dismiss();
      setOpen(true);
    },
    dropProps: useFileDrop(may && !work.busy ? takeFiles : null),
    outcome: (
      <>
        {work.status}
        {isOpen && (
          <ImageChooser
            deviceId={deviceId}
            source={source}
            onSource={setSource}
            onFiles={takeFiles}
            onClose={() => setOpen(false)}
          />
        )}
      </>
    ),
  };
}
