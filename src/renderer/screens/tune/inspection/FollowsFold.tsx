import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Select } from '../../../components/Inputs.tsx';
import { Fold } from './Fold.tsx';
import type { ToolProps } from './setup.ts';
import { followsOf, locatesBefore, troubleWithSource } from './sources.ts';

/** No tool can have these ids. */
const [LAST, NONE] = ['+', '-'];

/** Which of the tools that locate moves this one's region. */
export function FollowsFold({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const follows = followsOf({ setup, tool });
  const locates = locatesBefore({ setup, tool });
  const last = locates.findLast(({ enabled }) => enabled);
  const value = typeof follows === 'string' ? follows : follows ? LAST : NONE;
  const named = setup.tools.filter((other) => locates.includes(other) || other.id === follows);
  const options = new Map([
    [LAST, last ? t('follows.last', { name: last.name }) : t('follows.anyLast')],
    ...named.map(({ id, name }): [string, string] => [id, name]),
    [NONE, t('follows.none')],
  ]);
  if (!options.has(value)) options.set(value, t('setup.outputOfRemoved'));
  const trouble =
    typeof follows === 'string' ? troubleWithSource({ setup, tool }, follows) : undefined;
  const choose = (next: string): void =>
    setup.set(['tools', tool.id, 'follows'], next === LAST ? undefined : next !== NONE && next);
  return (
    <Fold
      setup={setup}
      tool={tool}
      param="follows"
      title={t('follows.title')}
      summary={options.get(value) ?? ''}
      trouble={trouble && t(`inputs.troubles.${trouble}`)}
    >
      <Select
        label={t('follows.title')}
        value={value}
        options={[...options]}
        disabled={!setup.may}
        onChange={choose}
      />
      <p className="caption">{t('follows.hint')}</p>
    </Fold>
  );
}
