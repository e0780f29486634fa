import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { Alarms, Condition } from '../alarms/board.ts';
import type { Losses } from './store/losses.ts';

const TROUBLES = {
  'low-disk': {
    priority: 'medium',
    advice: phrase(
      'results.low-disk-advice',
      'Inspection goes on, but no image is stored. Make room on the disk, or lower results.max_gb.',
    ),
  },
  'results-unsaved': {
    priority: 'high',
    advice: phrase(
      'results.unsaved-advice',
      'Inspection goes on. Make room on the disk, or have it checked: the newest 10,000 parts are then saved.',
    ),
  },
  'result-incomplete': {
    priority: 'medium',
    advice: phrase(
      'results.incomplete-advice',
      'The part is counted, and the rest of its result is stored. Tell the maker of the extension that gave the value.',
    ),
  },
  'images-skipped': {
    priority: 'low',
    advice: phrase(
      'results.images-skipped-advice',
      'Store the images of rejects only, or use a faster disk.',
    ),
  },
  'results-damaged': {
    priority: 'medium',
    advice: phrase(
      'results.damaged-advice',
      'New results are stored, and those that can still be read are brought back. Have the disk checked. Keep the folder: it is the only copy of anything that was lost.',
    ),
  },
  'clock-jumped': {
    priority: 'medium',
    advice: phrase(
      'results.clock-advice',
      "Check the station's date and time. No result is deleted because of the jump.",
    ),
  },
} satisfies Record<string, Pick<Condition, 'priority' | 'advice'>>;

/** Raises one of the results' alarms. Null clears it. */
export type Trouble = (kind: keyof typeof TROUBLES, message: Phrase | null) => void;

export function troublesOn(alarms: Alarms): Trouble {
  return (kind, message) => {
    if (message === null) alarms.clear(kind);
    else alarms.raise(kind, { kind, message, ...TROUBLES[kind] });
  };
}

function describeCounts({ saved, lost }: Losses): Phrase {
  if (lost === null)
    return phrase(
      'results.salvaged-unknown',
      'Brought back: {saved}. How many were lost is not known.',
      { saved },
    );
  return lost > 0
    ? phrase('results.salvaged-some', 'Brought back: {saved}. Lost: {lost}.', { saved, lost })
    : phrase('results.salvaged-all', 'All {saved} have been brought back.', { saved });
}

export function describeLosses(folder: string, losses: Losses): Phrase {
  const counts = describeCounts(losses);
  return losses.lacksDetails
    ? phrase(
        'results.salvaged-without-details',
        'The results were damaged, and were moved to {folder}. {counts} Some details, such as reasons, measurements, names or overlays, may be lost.',
        { folder, counts },
      )
    : phrase('results.salvaged', 'The results were damaged, and were moved to {folder}. {counts}', {
        folder,
        counts,
      });
}
