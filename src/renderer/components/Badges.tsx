import { Check, PencilLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import './signals.css';

export function DraftBadge(): ReactNode {
  return (
    <span className="badge" data-look="draft">
      <PencilLine />
      {useTranslation().t('recipes.draft')}
    </span>
  );
}

export function ActiveBadge(): ReactNode {
  return (
    <span className="badge" data-look="active">
      <Check />
      {useTranslation().t('recipes.active')}
    </span>
  );
}

export function Tags({ tags }: { tags: string[] }): ReactNode {
  return (
    <span className="tags">
      {[...new Set(tags)].map((tag) => (
        <span key={tag} className="badge">
          {tag}
        </span>
      ))}
    </span>
  );
}

/** Never grouped or localised: it is a name, and reads the same on the PLC. */
export function RecipeNumber({ number }: { number: number | null }): ReactNode {
  return <span className="recipe-number">{number ?? '–'}</span>;
}
