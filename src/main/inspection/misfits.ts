import { areaIn } from '../../shared/areas.ts';
import type { FieldHints } from '../../shared/contract/devices.ts';
import { sameJson } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { boxOf } from '../../shared/poses.ts';
import type { Params } from './params.ts';
import {
  carriedTools,
  isFlipped,
  isRescaled,
  isShifted,
  movedArea,
  type PlacedTool,
  type SensorChange,
} from './sensor-change.ts';

/** An inspection, as far as a change of the sensor concerns it. */
export interface Placed {
  scale: Params['scale'];
  /** Its camera has a calibration, which outranks the scale and follows the sensor. */
  calibrated?: boolean;
  tools: PlacedTool[];
}

export const OLD_KNOWN_IMAGES = phrase(
  'misfit.known-images',
  'Known images that were taken with the earlier camera settings no longer show what the camera sees. Mark new ones.',
);

export const WRONG_SCALE = phrase(
  'misfit.scale',
  'The scale was set for pixels of another size, so every millimetre would be wrong. Set it again.',
);

const movesImage = (change: SensorChange): boolean =>
  isRescaled(change) || isShifted(change) || isFlipped(change);

/** What an inspection took over unchanged from `before`, though its camera's change has outdated it. */
export function misfitsOf(before: Placed, after: Placed, change: SensorChange): Phrase[] {
  const carried = carriedTools(after.tools, change);
  const inUse = after.tools.filter(({ entry }) => entry.enabled);
  const earlier = ({ id }: PlacedTool): PlacedTool | undefined =>
    before.tools.find((tool) => tool.id === id);
  const hasMoved = movesImage(change);

  const isMisplaced = (tool: PlacedTool): boolean => {
    const [was, is] = [areaIn(earlier(tool)?.entry.region), areaIn(tool.entry.region)];
    if (!was || !is || !hasMoved || carried.includes(tool)) return false;
    const followed = movedArea(was, change);
    if (sameJson(is, followed)) return isFlipped(change);
    return sameJson(is, was);
  };
  const isOutside = (tool: PlacedTool): boolean => {
    const region = areaIn(tool.entry.region);
    if (!region || sameJson(change.from, change.to)) return false;
    const { x, y, width, height } = boxOf(
      carried.includes(tool) ? movedArea(region, change) : region,
    );
    const [right, bottom] = [change.to.x.size ?? Infinity, change.to.y.size ?? Infinity];
    return x < 0 || y < 0 || x + width > right || y + height > bottom;
  };
  const isMistaught = (tool: PlacedTool): boolean => {
    const from = tool.taught === earlier(tool)?.taught ? change.from : tool.taughtWith;
    if (tool.taught === undefined || !from || tool.tool.learnsNoShape) return false;
    const since = { from, to: change.to };
    return movesImage(since) && !carriedTools(after.tools, since).includes(tool);
  };
  const keptLimits = (tool: PlacedTool): string[] =>
    Object.entries(tool.entry.limits)
      .filter(([, { min, max }]) => min !== null || max !== null)
      .filter(([name, limits]) => sameJson(limits, earlier(tool)?.entry.limits[name]))
      .map(([name]) => name);
  const keepsPixels = (tool: PlacedTool): boolean => {
    const { params, measurements } = tool.tool;
    const sizes = Object.entries(params.shape)
      .filter(([, schema]) => (schema.meta() as FieldHints | undefined)?.unit?.startsWith('px'))
      .map(([name]) => name)
      .filter((name) => tool.entry[name]);
    const hasKeptSizes =
      sizes.length > 0 && sizes.every((name) => tool.entry[name] === earlier(tool)?.entry[name]);
    const hasPixelLimits =
      after.scale === null &&
      !after.calibrated &&
      keptLimits(tool).some((name) => ['length', 'area'].includes(measurements[name]?.unit ?? ''));
    return isRescaled(change) && (hasKeptSizes || hasPixelLimits);
  };
  const keepsPlaceLimits = (tool: PlacedTool): boolean =>
    hasMoved && !after.calibrated && keptLimits(tool).some((name) => name === 'x' || name === 'y');

  const about = (
    applies: (tool: PlacedTool) => boolean,
    word: (values: { tools: string }) => Phrase,
  ): Phrase[] => {
    const names = inUse.filter(applies).map(({ entry }) => entry.name);
    return names.length > 0 ? [word({ tools: names.join(', ') })] : [];
  };
  return [
    ...(after.calibrated ? [] : scaleMisfits(before, after, change)),
    ...about(isMistaught, (values) =>
      phrase(
        'misfit.taught',
        'Taught with the earlier camera settings: {tools}. Teach anew.',
        values,
      ),
    ),
    ...about(isMisplaced, (values) =>
      phrase(
        'misfit.region',
        'The region now shows another place: {tools}. Draw it again.',
        values,
      ),
    ),
    ...about(isOutside, (values) =>
      phrase('misfit.outside', 'The region now leaves the image: {tools}.', values),
    ),
    ...about(keepsPixels, (values) =>
      phrase(
        'misfit.pixels',
        'A pixel now has another size, but settings or limits in pixels have kept their numbers: {tools}.',
        values,
      ),
    ),
    ...about(keepsPlaceLimits, (values) =>
      phrase(
        'misfit.place-limits',
        'The image has moved, but the limits of a position have not: {tools}.',
        values,
      ),
    ),
  ];
}

export function keepsScale(before: Placed, after: Placed, change: SensorChange): boolean {
  return isRescaled(change) && after.scale !== null && sameJson(before.scale, after.scale);
}

function scaleMisfits(before: Placed, after: Placed, change: SensorChange): Phrase[] {
  const { from, to } = change;
  if (keepsScale(before, after, change)) return [WRONG_SCALE];
  if (after.scale && to.x.step * from.y.step !== to.y.step * from.x.step)
    return [
      phrase(
        'misfit.not-square',
        'The pixels have changed more in one direction than in the other, so millimetres are right only along the scale.',
      ),
    ];
  return [];
}
