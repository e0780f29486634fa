import { Camera, CameraOff, Radar } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { FoundCamera } from '../../shared/contract/cameras.ts';
import { useAction } from '../components/action.ts';
import { Button } from '../components/Button.tsx';
import { Note } from '../components/Note.tsx';
import { Placeholder } from '../components/Placeholder.tsx';
import { callStation } from '../connection/calls.ts';

/** Searches once it is shown. `onChoose` gets a serial number. */
export function CameraFinder({ onChoose }: { onChoose(serial: string): void }): ReactNode {
  const { t } = useTranslation();
  const [found, setFound] = useState<FoundCamera[] | null>(null);
  const search = useAction(() => callStation('cameras.discover', {}).then(setFound));
  // A search broadcasts, so only one is unasked.
  useEffect(search.run, []);

  const outcome = (): ReactNode => {
    if (search.error) return <Note tone="error">{search.error.message}</Note>;
    if (search.busy || !found) return <Placeholder icon={Radar} title={t('finder.searching')} />;
    if (found.length === 0) {
      return <Placeholder icon={CameraOff} title={t('finder.none')} hint={t('finder.noneHint')} />;
    }
    return (
      <ListBox className="options" aria-label={t('finder.list')}>
        {found.map(({ id, vendor, model, serial, address, protocol, problem }) => (
          <ListBoxItem key={id} className="option" textValue={id} onAction={() => onChoose(serial)}>
            <Camera />
            <div className="spread">
              <strong>{`${vendor} ${model}`}</strong>
              <p className="caption">
                {[t('finder.serial', { serial }), protocol, address].join(' · ')}
              </p>
              {problem && <p className="problem">{problem}</p>}
            </div>
          </ListBoxItem>
        ))}
      </ListBox>
    );
  };
  return (
    <>
      {outcome()}
      <Button icon={Radar} isPending={search.busy} onPress={search.run}>
        {t('finder.again')}
      </Button>
    </>
  );
}
