import { type OutputOf, type Phrase, phrase } from '../../sdk.ts';
import type { Say } from '../../unstable.ts';

type Entry = OutputOf<'audit.list'>['entries'][number];

const MOST_DETAILS = 10;

const RECIPE_CHANGES = new Set([
  'recipes.activate',
  'recipes.activateNumber',
  'recipes.restore',
  'draft.commit',
  'imports.apply',
  'imports.undo',
  'variables.set',
  'changeover.confirm',
]);

/** One line for each change that the trail has words for. */
function detailsOf(changes: Entry['changes'], say: Say): string[] {
  const lines = changes.flatMap(({ summary, label, unit, ...change }) => {
    if (summary) return say(summary);
    const shown = (value: unknown, words: Phrase | undefined): string => {
      if (words) return say(words);
      if (value === undefined || value === null || value === '') return '–';
      if (typeof value !== 'number') return String(value);
      return [say(phrase('compare.amount', '{value}', { value })), unit && say(unit)]
        .join(' ')
        .trim();
    };
    if (!label) return [];
    return `${say(label)}: ${shown(change.old, change.oldLabel)} → ${shown(change.new, change.newLabel)}`;
  });
  const more = lines.length - MOST_DETAILS;
  return more > 0 ? [...lines.slice(0, MOST_DETAILS), `+${more}`] : lines;
}

/** An entry of the audit trail as a report lists it, if it changed what the line runs. */
export function reportedChange(entry: Entry, say: Say): object | undefined {
  const { time, action, target, user, via, message, changes } = entry;
  const isRenumbered =
    action === 'recipes.update' && changes.some(({ field }) => field === 'number');
  if (!isRenumbered && !RECIPE_CHANGES.has(action)) return undefined;
  const kind = action.replace('activateNumber', 'activate').replace('.', '_');
  return { time, kind, target, by: user, via, note: message, details: detailsOf(changes, say) };
}
