import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from './Button.tsx';

interface Pages<Cursor> {
  /** Where the page that is shown begins. Undefined for the newest. */
  before: Cursor | undefined;
  restart(): void;
  /** `next` is where the older page begins, if there is one. */
  buttons(next: Cursor | null | undefined): ReactNode;
}

/** Paging through a list that has the newest first. */
export function usePages<Cursor>(): Pages<Cursor> {
  const { t } = useTranslation();
  const [cursors, setCursors] = useState<Cursor[]>([]);
  return {
    before: cursors.at(-1),
    restart: () => setCursors([]),
    buttons: (next) =>
      (next || cursors.length > 0) && (
        <>
          <Button
            disabledBecause={cursors.length === 0 && t('why.newestPage')}
            onPress={() => setCursors(cursors.slice(0, -1))}
          >
            {t('audit.newer')}
          </Button>{' '}
          <Button
            disabledBecause={!next && t('why.oldestPage')}
            onPress={() => next && setCursors([...cursors, next])}
          >
            {t('audit.older')}
          </Button>
        </>
      ),
  };
}
