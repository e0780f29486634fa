import { ChevronDown, ChevronRight, SearchX, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type FeatureNode, visibilities } from '../../../../shared/contract/cameras.ts';
import { IconButton } from '../../../components/Button.tsx';
import { SearchBox, Select } from '../../../components/Inputs.tsx';
import { Placeholder } from '../../../components/Placeholder.tsx';
import { useRefusal } from '../../../connection/calls.ts';
import type { Field } from '../../../form/fields.ts';
import { say } from '../../../language/say.ts';
import { DeviceForm } from '../DeviceForm.tsx';
import { featuresIn } from '../stored-features.ts';
import type { Tuning } from '../tuning.ts';
import { FeatureList, NamedFeatures } from './FeatureList.tsx';

const LEVELS = [...visibilities, 'set'] as const;
/** Each one shown is read from the camera every second. */
const MOST_MATCHES = 30;

function matches({ name, title, description, category }: FeatureNode, search: string): boolean {
  const text = [name, title, description, ...category].join(' ').toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

/** The camera's whole tree. Only what is open is read. */
export function AllFeatures({ tuning, field }: { tuning: Tuning; field: Field }): ReactNode {
  const { t } = useTranslation();
  const [search, setSearch] = useState('');
  const [level, setLevel] = useState<(typeof LEVELS)[number]>('Beginner');
  const [open, setOpen] = useState<string | null>(null);
  const { tree } = tuning;
  if (!tree) {
    return (
      <>
        <p className="settings-hint caption">
          {t(tuning.isLive ? 'features.offline' : 'prepare.storedOnly')}
        </p>
        <DeviceForm tuning={tuning} fields={[field]} />
      </>
    );
  }

  const stored = [...featuresIn(tuning.device.params, field, tree).keys()];
  const found = tree.nodes.filter(
    (node) =>
      !node.selector &&
      LEVELS.indexOf(node.visibility) <= LEVELS.indexOf(level) &&
      matches(node, search),
  );
  const shown = search.trim() ? found.slice(0, MOST_MATCHES) : found;
  const titleOf = ({ category }: FeatureNode): string => category.join(' › ') || t('field.general');
  const inRecipe = stored.filter((name) => shown.includes(tree.find(name) as FeatureNode));

  const category = (title: string): ReactNode => {
    const expanded = search.trim() !== '' || open === title;
    const nodes = shown.filter((node) => titleOf(node) === title);
    return (
      <div key={title} className="feature-category">
        <button
          type="button"
          aria-expanded={expanded}
          onClick={() => setOpen(expanded ? null : title)}
        >
          {expanded ? <ChevronDown /> : <ChevronRight />}
          <span className="spread">{say(title)}</span>
          <span className="caption">{nodes.length}</span>
        </button>
        {expanded && <FeatureList tuning={tuning} tree={tree} nodes={nodes} />}
      </div>
    );
  };
  return (
    <>
      <div className="feature-filter">
        <SearchBox label={t('features.search')} value={search} onChange={setSearch} />
        <Select
          label={t('features.level')}
          value={level}
          options={LEVELS.map((name) => [name, t(`features.levels.${name}`)])}
          onChange={setLevel}
        />
      </div>
      <Lacking tuning={tuning} names={stored.filter((name) => !tree.find(name))} />
      {level === 'set' ? (
        <NamedFeatures tuning={tuning} tree={tree} names={inRecipe} />
      ) : (
        [...new Set(shown.map(titleOf))].map(category)
      )}
      {(level === 'set' ? inRecipe : shown).length === 0 && (
        <Placeholder
          icon={SearchX}
          title={t('features.noMatch')}
          hint={t('features.noMatchHint')}
        />
      )}
      {found.length > shown.length && (
        <p className="settings-hint caption">
          {t('features.more', { count: found.length - shown.length })}
        </p>
      )}
    </>
  );
}

function Lacking({ tuning, names }: { tuning: Tuning; names: string[] }): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('draft.editDevice');
  const read = new Set(tuning.camera?.features.map(({ name }) => name));
  return names.map((name) => {
    // The tree hides some that the camera does have.
    const note = read.has(name) ? '' : t('features.lacking');
    return (
      <div key={name} className="feature-plain">
        <div className="spread">
          <strong>{name}</strong>
          <p className="problem">{note}</p>
        </div>
        <IconButton
          icon={X}
          label={t('features.remove', { name })}
          disabledBecause={refusal}
          onPress={() => tuning.setFeatures({ [name]: undefined })}
        />
      </div>
    );
  });
}
