import { type Area, areaIn, type Point } from '../../shared/areas.ts';
import type { ParamChange } from '../../shared/contract/recipes.ts';
import { type Json, sameJson, valueAt } from '../../shared/json.ts';
import { Repeat } from '../../shared/repeats.ts';
import type { SensorAxis, SensorGeometry } from '../imaging/camera/geometry.ts';
import { Place, sharedParamsOf } from './params.ts';
import type { Step } from './program.ts';

/** A camera's geometry before and after. */
export interface SensorChange {
  from: SensorGeometry;
  to: SensorGeometry;
}

/** A tool of an inspection, as far as a change of the sensor concerns it. */
export interface PlacedTool extends Omit<Step, 'taught'> {
  /** The hash of what it has been taught. */
  taught: string | undefined;
  /** Undefined unless it was taught on this station. */
  taughtWith: SensorGeometry | undefined;
}

const differs = ({ from, to }: SensorChange, key: keyof SensorAxis): boolean =>
  from.x[key] !== to.x[key] || from.y[key] !== to.y[key];

export const isRescaled = (change: SensorChange): boolean => differs(change, 'step');
export const isShifted = (change: SensorChange): boolean => differs(change, 'offset');
export const isFlipped = (change: SensorChange): boolean => differs(change, 'flipped');

/** So that a change and its reverse give the very number that was there. */
const tidy = (pixels: number): number => Number(pixels.toFixed(9));

/** Where the image now shows what it showed at this point. A flip is not followed. */
export function movedPoint(point: Point, { from, to }: SensorChange): Point {
  const along = (axis: 'x' | 'y'): number =>
    tidy(((point[axis] + from[axis].offset) * from[axis].step) / to[axis].step - to[axis].offset);
  return { x: along('x'), y: along('y') };
}

export function movedArea(area: Area, change: SensorChange): Area {
  const extent = (pixels: number, axis: 'x' | 'y'): number =>
    Math.max(1, tidy((pixels * change.from[axis].step) / change.to[axis].step));
  const place = movedPoint(area, change);
  switch (area.shape) {
    case 'rectangle':
      return {
        ...area,
        ...place,
        width: extent(area.width, 'x'),
        height: extent(area.height, 'y'),
      };
    case 'circle':
      return {
        ...area,
        ...place,
        radius: extent(area.radius, 'x'),
        ...(area.inner_radius ? { inner_radius: extent(area.inner_radius, 'x') } : {}),
      };
    case 'line': {
      const end = movedPoint({ x: area.to_x, y: area.to_y }, change);
      return { ...area, ...place, to_x: end.x, to_y: end.y };
    }
  }
}

function movedRepeat(repeat: Repeat, change: SensorChange): Repeat {
  if (repeat.pattern === 'ring') return { ...repeat, ...movedPoint(repeat, change) };
  const { from, to } = change;
  const step = ({ x, y }: Point): Point => ({
    x: tidy((x * from.x.step) / to.x.step),
    y: tidy((y * from.y.step) / to.y.step),
  });
  return { ...repeat, across: step(repeat.across), down: step(repeat.down) };
}

/** A param that is an area, a list of areas or a repeat, after the change. Undefined for any other. */
function movedParam(value: unknown, change: SensorChange): Json | undefined {
  if (Array.isArray(value)) {
    const areas = value.flatMap((item) => areaIn(item) ?? []);
    if (areas.length !== value.length) return undefined;
    return areas.map((area) => movedArea(area, change) as Json);
  }
  const [area, repeat] = [areaIn(value), Repeat.safeParse(value).data];
  if (area) return movedArea(area, change) as Json;
  return repeat && movedRepeat(repeat, change);
}

const findsPart = ({ tool, entry, taught }: PlacedTool): boolean =>
  Boolean(tool.locates && entry.enabled && taught);

/** Whether it is handed the pose of a part that a tool before it finds. */
function isLed(tool: PlacedTool, tools: PlacedTool[]): boolean {
  const { follows } = sharedParamsOf(tool.tool, tool.entry);
  const leaders = tools.slice(0, tools.indexOf(tool)).filter(findsPart);
  return leaders.some(({ id }) => follows === true || follows === id);
}

/** The tools for which a shift changes nothing: a taught one finds the part anywhere, and others follow it. */
export function carriedTools(tools: PlacedTool[], change: SensorChange): PlacedTool[] {
  if (isRescaled(change) || isFlipped(change)) return [];
  return tools.filter((tool) => findsPart(tool) || isLed(tool, tools));
}

/**
 * The changes to an inspection's stored params that keep its scale and its regions on the same
 * points of the scene. A place that is bound to a variable stays.
 */
export function followingChanges(
  stored: Json,
  tools: PlacedTool[],
  change: SensorChange,
): ParamChange[] {
  if (!isRescaled(change) && !isShifted(change)) return [];
  const changes: ParamChange[] = [];
  const ends = ['from', 'to'].flatMap((end) => {
    const path = ['scale', end];
    const point = Place.safeParse(valueAt(stored, path)).data;
    return point ? { path, value: { ...movedPoint(point, change) } } : [];
  });
  if (ends.length === 2) changes.push(...ends);

  const carried = carriedTools(tools, change);
  for (const tool of tools) {
    // Where a tool searches for the part does not move with what it finds.
    const searches = isLed(tool, tools) ? [] : ['search'];
    for (const key of carried.includes(tool) ? searches : Object.keys(tool.entry)) {
      const path = ['tools', tool.id, key];
      const value = movedParam(valueAt(stored, path), change);
      if (value) changes.push({ path, value });
    }
  }
  return changes.filter(({ path, value }) => !sameJson(value, valueAt(stored, path as string[])));
}
