import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { Resolved } from '../../core/services/token.ts';
import type { Prospect } from '../../recipes/prospects.ts';
import type { Placed } from '../misfits.ts';
import type { Placing } from '../placing.ts';
import { keptCalibration } from './file.ts';
import { planeOn } from './fitting.ts';
import { calibrationHashIn, type calibrationNeeds } from './programs.ts';

type Parts = Resolved<typeof calibrationNeeds>;
type Concerns = (name: string, unit: string | undefined) => boolean;

const isLength: Concerns = (_, unit) => unit === 'length' || unit === 'area';
const isPlace: Concerns = (name) => name === 'x' || name === 'y' || name === 'angle';

/** The names of the tools in use that have kept a number in the limits of such a measurement. */
function toolsKeeping(before: Placed, after: Placed, concerns: Concerns): string {
  const keeping = after.tools.filter(({ id, entry, tool }) => {
    const earlier = before.tools.find((other) => other.id === id)?.entry.limits;
    const keepsNumber = (name: string): boolean =>
      (['min', 'max'] as const).some((side) => {
        const limit = entry.limits[name]?.[side] ?? null;
        return limit !== null && limit === earlier?.[name]?.[side];
      });
    return (
      entry.enabled &&
      Object.entries(tool.measurements).some(
        ([name, { unit }]) => concerns(name, unit) && keepsNumber(name),
      )
    );
  });
  return keeping.map(({ entry }) => entry.name).join(', ');
}

/** A limit is a bare number, so it silently means something else once the unit or the origin changes. */
export function limitFindings(
  { before, after }: Pick<Placing, 'before' | 'after'>,
  [was, is]: (string | undefined)[],
): Phrase[] {
  const wasInMillimetres = was !== undefined || before.scale !== null;
  const isInMillimetres = is !== undefined || after.scale !== null;
  if (wasInMillimetres !== isInMillimetres) {
    const tools = toolsKeeping(before, after, isLength);
    if (!tools) return [];
    return [
      phrase(
        'misfit.unit',
        'Lengths are now in {unit}, but limits that were written in {earlier} have kept their numbers: {tools}.',
        { unit: isInMillimetres ? 'mm' : 'px', earlier: isInMillimetres ? 'px' : 'mm', tools },
      ),
    ];
  }
  const tools = was === is ? '' : toolsKeeping(before, after, isPlace);
  if (!tools) return [];
  return [
    phrase(
      'misfit.origin',
      'The calibration has changed, and with it the origin and the axes may have. Check the limits of positions and angles: {tools}.',
      { tools },
    ),
  ];
}

/** What speaks against a change of an inspection's calibration, or of its scale. */
export async function calibrationFindings(
  parts: Parts,
  { from, to }: Prospect,
  placing: Placing,
): Promise<Phrase[]> {
  const { inspection, cameraId } = placing.views[1];
  const was = await calibrationHashIn(parts, from, inspection.id);
  const is = await calibrationHashIn(parts, to, inspection.id);
  const isNew = !from.devices.some(({ id }) => id === inspection.id);
  const findings = isNew ? [] : limitFindings(placing, [was, is]);
  if (is === undefined) return findings;

  const kept = await keptCalibration(parts.contents, is);
  if ('misfit' in kept) return [kept.misfit, ...findings];
  const id = parts.connections.lentTo(cameraId)?.mark?.id;
  const found = planeOn(kept, { id }, kept.calibration.image);
  return 'misfit' in found ? [found.misfit, ...findings] : findings;
}
