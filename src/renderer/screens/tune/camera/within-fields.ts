import { t } from 'i18next';
import type { SettingsPreview } from '../../../../shared/contract/cameras.ts';
import { phraseOf } from '../../../../shared/phrase.ts';
import type { Field } from '../../../form/fields.ts';
import { isWithin } from '../../../form/range.ts';

/**
 * For params that keep each feature in a field of its own. One value that its field refuses would
 * have the whole edit refused, so it is left out.
 */
export function withinFields(preview: SettingsPreview, fields: Field[]): SettingsPreview {
  const fits = (name: string): boolean => {
    const control = fields.find(({ feature }) => feature === name)?.control;
    if (control?.kind !== 'number') return control !== undefined;
    return isWithin(Number(preview.features[name]), control.range);
  };
  const reason = t('settingsFile.beyondField');
  const refused = preview.changes
    .filter(({ name }) => !fits(name))
    .map(({ name }) => ({
      name,
      cause: 'refused' as const,
      reason,
      reasonPhrase: phraseOf(reason),
    }));
  return {
    ...preview,
    changes: preview.changes.filter(({ name }) => fits(name)),
    skipped: [...preview.skipped, ...refused],
    features: Object.fromEntries(Object.entries(preview.features).filter(([name]) => fits(name))),
  };
}
