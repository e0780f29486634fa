import { ArrowUp, ChevronRight, Folder, House, Images } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { FolderListing } from '../../shared/contract/cameras.ts';
import { reasonOf } from '../../shared/errors.ts';
import { Button, IconButton } from '../components/Button.tsx';
import { Dialog } from '../components/Dialog.tsx';
import { Note } from '../components/Note.tsx';
import { Pending } from '../components/Placeholder.tsx';
import { callStation } from '../connection/calls.ts';

interface Props {
  start: string;
  onChoose(path: string): void;
  onClose(): void;
}

/** Browses the station's disk, which need not be this machine's. */
export function FolderBrowser({ start, onChoose, onClose }: Props): ReactNode {
  const { t } = useTranslation();
  const [wanted, setWanted] = useState({ path: start });
  const [listing, setListing] = useState<FolderListing | null>(null);
  const [problem, setProblem] = useState<string | null>(null);

  // A folder that cannot be read leaves the last listing in place, so there is a way on.
  useEffect(() => {
    let current = true;
    setProblem(null);
    callStation('folders.list', wanted).then(
      (answer) => current && setListing(answer),
      (error) => current && setProblem(reasonOf(error)),
    );
    return () => {
      current = false;
    };
  }, [wanted]);

  const actions = (
    <>
      <p className="folder-count spread" role="status">
        {listing && <Images />}
        {listing && t('folders.images', { count: listing.imageCount })}
      </p>
      <Button onPress={onClose}>{t('app.cancel')}</Button>
      <Button
        look="primary"
        disabledBecause={!listing && t('why.noFolder')}
        onPress={() => listing && onChoose(listing.path)}
      >
        {t('folders.choose')}
      </Button>
    </>
  );
  return (
    <Dialog title={t('folders.title')} size="wide" actions={actions} onClose={onClose}>
      <div className="folder-path">
        <IconButton
          look="plain"
          icon={ArrowUp}
          label={t('folders.up')}
          disabledBecause={!listing?.parent && t('why.topFolder')}
          onPress={() => setWanted({ path: listing?.parent ?? '' })}
        />
        <IconButton
          look="plain"
          icon={House}
          label={t('folders.home')}
          onPress={() => setWanted({ path: '' })}
        />
        <p className="spread">{listing?.path ?? wanted.path}</p>
      </div>
      {problem && <Note tone="error">{problem}</Note>}
      <div className="folder-list">
        {!listing && !problem && <Pending />}
        {listing?.folders.length === 0 && <p className="placeholder soft">{t('folders.empty')}</p>}
        {listing && listing.folders.length > 0 && (
          <ListBox key={listing.path} className="options" aria-label={t('folders.list')} autoFocus>
            {listing.folders.map(({ name, path }) => (
              <ListBoxItem
                key={path}
                id={path}
                className="option"
                textValue={name}
                onAction={() => setWanted({ path })}
              >
                <Folder />
                <span className="clipped spread">{name}</span>
                <ChevronRight className="soft" />
              </ListBoxItem>
            ))}
          </ListBox>
        )}
      </div>
    </Dialog>
  );
}
