import { Check, ChevronLeft, ChevronRight, GraduationCap, ImageOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ToggleButton } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { type GoodParts, MOST_IMAGES_AT_ONCE } from '../../../../../shared/contract/examples.ts';
import { Button, IconButton } from '../../../../components/Button.tsx';
import type { Reason } from '../../../../components/DisabledButton.tsx';
import { Pending, Placeholder } from '../../../../components/Placeholder.tsx';
import { Thumbnail } from '../../../../components/Thumbnail.tsx';
import { useWatch } from '../../../../connection/watch.ts';
import { ImageSources } from '../ImageSources.tsx';

const IMAGES_A_PAGE = 12;

interface Props {
  deviceId: string;
  whyNot: Reason;
  onTeach(from: GoodParts): void;
}

/** Stored images, to be taught all at once or as they are ticked. */
export function StoredImages({ deviceId, whyNot, onTeach }: Props): ReactNode {
  const { t } = useTranslation();
  const [{ source, skip }, show] = useState({ source: 'result', skip: 0 });
  const [chosen, setChosen] = useState<string[]>([]);
  const asked = { deviceId, source, skip, limit: IMAGES_A_PAGE };
  const { value: page, error } = useWatch('inspection.images', asked);
  // The images that are stored with results are mostly those of rejects.
  const mayTeachAll = !source.startsWith('result') && chosen.length === 0;
  const most = MOST_IMAGES_AT_ONCE;
  const whyNotChosen =
    (chosen.length === 0 && t('examples.chooseFirst')) ||
    (chosen.length > most && t('examples.tooMany', { most }));
  const teach = (): void =>
    onTeach(
      mayTeachAll ? { kind: 'source', source, count: most } : { kind: 'images', images: chosen },
    );
  const choose = (image: string, isChosen: boolean): void =>
    setChosen(isChosen ? [...chosen, image] : chosen.filter((other) => other !== image));
  const changeSource = (next: string): void => {
    show({ source: next, skip: 0 });
    setChosen([]);
  };
  return (
    <>
      <div className="row">
        <ImageSources value={source} onChange={changeSource} />
        <IconButton
          look="plain"
          icon={ChevronLeft}
          label={t('audit.newer')}
          disabledBecause={skip === 0 && t('prepare.noNewer')}
          onPress={() => show({ source, skip: skip - IMAGES_A_PAGE })}
        />
        <IconButton
          look="plain"
          icon={ChevronRight}
          label={t('audit.older')}
          disabledBecause={!page?.hasMore && t('prepare.noOlder')}
          onPress={() => show({ source, skip: skip + IMAGES_A_PAGE })}
        />
        <span className="spread" />
        <Button
          look="primary"
          icon={GraduationCap}
          disabledBecause={whyNot || (!mayTeachAll && whyNotChosen)}
          onPress={teach}
        >
          {mayTeachAll
            ? t('examples.teachAll')
            : t('examples.teachChosen', { chosen: chosen.length })}
        </Button>
      </div>
      <div className="image-choices">
        {!page && <Pending error={error} />}
        {page?.images.length === 0 && (
          <Placeholder icon={ImageOff} title={t('trial.none')} hint={t('examples.noneHint')} />
        )}
        {page?.images.map(({ image, name, known, thumbnail }) => (
          <ToggleButton
            key={image}
            className="image-choice"
            isSelected={chosen.includes(image)}
            onChange={(isChosen) => choose(image, isChosen)}
          >
            <Thumbnail jpeg={thumbnail} />
            <span className="clipped">{name}</span>
            {chosen.includes(image) && <Check className="image-tick" />}
            {known && <span className="badge">{t(`setup.marks.${known}`)}</span>}
          </ToggleButton>
        ))}
      </div>
    </>
  );
}
