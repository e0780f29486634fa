import { ChevronDown, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { type ImportPreview, RecipeChoice } from '../../../../shared/contract/exchange.ts';
import { joined } from '../../../../shared/phrase.ts';
import { ActiveBadge } from '../../../components/Badges.tsx';
import { Button } from '../../../components/Button.tsx';
import { Differences } from '../../../components/Differences.tsx';
import { Note } from '../../../components/Note.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { useFormat } from '../../../language/format.ts';
import { say } from '../../../language/say.ts';
import { type Choices, choiceFor } from './choices.ts';

interface Props {
  preview: ImportPreview;
  choices: Choices;
  disabled: boolean;
  onChange(choices: Choices): void;
}

type Incoming = ImportPreview['recipes'][number];

const AT_ONCE = 50;
const RANK = { changed: 0, new: 1, same: 2 };

/** What an import would change, with the choices that it needs. */
export function Preview({ preview, choices, disabled, onChange }: Props): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const [most, setMost] = useState(AT_ONCE);
  const recipes = [...preview.recipes].sort((a, b) => RANK[a.status] - RANK[b.status]);
  const changed = recipes.filter(({ status }) => status === 'changed');
  const [common, ...others] = new Set(changed.map((recipe) => choiceFor(recipe, choices)));
  const choose = (some: Incoming[], choice: RecipeChoice): void =>
    onChange({
      ...choices,
      recipes: new Map([...choices.recipes, ...some.map(({ id }) => [id, choice] as const)]),
    });
  const conflictOptions = RecipeChoice.options.map(
    (choice) => [choice, t(`exchange.choices.${choice}`)] as const,
  );
  const newOptions = [
    ['keep-both', t('exchange.choices.add')],
    ['skip', t('exchange.choices.skip')],
  ] as const;
  const shown = (value: string | number): string =>
    typeof value === 'number' ? format.number(value) : `“${value}”`;

  return (
    <>
      {preview.notices.length > 0 && (
        <Note tone="info">{say(joined(preview.noticePhrases, 'lines'))}</Note>
      )}
      {changed.length > 1 && (
        <div className="incoming-head">
          <strong>{t('exchange.forAll')}</strong>
          <Segments
            label={t('exchange.forAll')}
            value={others.length === 0 ? common : undefined}
            disabled={disabled}
            options={conflictOptions}
            onChange={(choice) => choose(changed, choice)}
          />
        </div>
      )}
      <ul className="stack">
        {recipes.slice(0, most).map((recipe, at) => (
          <IncomingRecipe
            key={recipe.id}
            recipe={recipe}
            unfolded={at < 3 && recipe.status === 'changed'}
            choice={choiceFor(recipe, choices)}
          >
            <Segments<RecipeChoice>
              label={t('exchange.choiceFor', { title: recipe.title })}
              value={choiceFor(recipe, choices)}
              disabled={disabled}
              options={recipe.ours ? conflictOptions : newOptions}
              onChange={(choice) => choose([recipe], choice)}
            />
          </IncomingRecipe>
        ))}
      </ul>
      {recipes.length > most && (
        <Button onPress={() => setMost(most * 4)}>
          {t('compare.more', { count: recipes.length - most })}
        </Button>
      )}
      {preview.variables.length > 0 && <h3 className="overline">{t('exchange.variables')}</h3>}
      {preview.variables.map(({ name, ours, theirs, usedBy }) => (
        <div key={name} className="incoming incoming-head">
          <div>
            <strong>{name}</strong>
            <p className="caption">
              {ours === null
                ? t('exchange.newVariable', { value: shown(theirs) })
                : usedBy.length > 0 &&
                  t('exchange.usedBy', {
                    recipes: usedBy.slice(0, 10).join(', ') + (usedBy.length > 10 ? ' …' : ''),
                  })}
            </p>
          </div>
          {ours !== null && (
            <Segments
              label={t('exchange.valueFor', { name })}
              value={choices.variables.get(name)}
              disabled={disabled}
              options={[
                ['ours', t('exchange.ours', { value: shown(ours) })],
                ['theirs', t('exchange.theirs', { value: shown(theirs) })],
              ]}
              onChange={(choice) =>
                onChange({ ...choices, variables: new Map(choices.variables).set(name, choice) })
              }
            />
          )}
        </div>
      ))}
    </>
  );
}

function IncomingRecipe(props: {
  recipe: Incoming;
  unfolded: boolean;
  choice: RecipeChoice | undefined;
  children: ReactNode;
}): ReactNode {
  const { id, title, number, status, ours, differences, problems } = props.recipe;
  const { t } = useTranslation();
  const [unfolded, setUnfolded] = useState(props.unfolded);
  const warnings = [
    ...problems.map(({ message, messagePhrase }) => say(messagePhrase ?? message)),
    ...(ours?.hasDraft && props.choice === 'replace' ? [t('exchange.setsAside')] : []),
    ...(ours && props.choice === 'keep-both' ? [t('exchange.bothNumbers')] : []),
  ];
  return (
    <li className="incoming">
      <div className="incoming-head">
        <div>
          <div className="recipe-title">
            <strong>{title}</strong>
            <span className="badge" data-look={status === 'changed' ? 'draft' : undefined}>
              {t(`exchange.statuses.${status}`)}
            </span>
            {ours?.active && <ActiveBadge />}
          </div>
          <p className="caption">
            {number !== null && `${t('library.numbered', { number })} · `}
            {id}
          </p>
        </div>
        {props.children}
      </div>
      {warnings.length > 0 && <Note tone="warning">{warnings.join('\n')}</Note>}
      {differences.length > 0 && (
        <Button
          look="quiet"
          icon={unfolded ? ChevronDown : ChevronRight}
          aria-expanded={unfolded}
          onPress={() => setUnfolded(!unfolded)}
        >
          {ours ? t('exchange.details', { count: differences.length }) : t('exchange.contents')}
        </Button>
      )}
      {unfolded && (
        <Differences differences={differences} sides={[t('exchange.here'), t('exchange.inFile')]} />
      )}
    </li>
  );
}
