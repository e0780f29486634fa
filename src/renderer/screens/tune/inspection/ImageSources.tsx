import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Select } from '../../../components/Inputs.tsx';
import { useWatch } from '../../../connection/watch.ts';

/** Chooses among the places where images are stored. A value is a `source` of `inspection.try`. */
export function ImageSources(props: { value: string; onChange(source: string): void }): ReactNode {
  const { t } = useTranslation();
  const collections = useWatch('collections.list', {}).value ?? [];
  const sources = [
    ['result', t('trial.results')],
    ['result:all', t('prepare.allResults')],
    ['known', t('trial.known')],
    ...collections.map(
      ({ name }) => [`collection:${name}`, t('trial.collection', { name })] as const,
    ),
  ] as const;
  return <Select<string> label={t('trial.source')} options={sources} {...props} />;
}
