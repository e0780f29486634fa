import type { Area, Pose } from '../../../../shared/areas.ts';
import { type Json, valueAt } from '../../../../shared/json.ts';
import { boxOf, inverse, middleOfArea, moved, UNMOVED } from '../../../../shared/poses.ts';
import { areaIn, type Tool, type ToolProps } from './setup.ts';
import { isMeasured } from './stale-limits.ts';
import { type AreaParam, areaParamsOf } from './tool-params.ts';

/** The params of a tool that are regions, and have a meaning with its other params. */
export function areaParamsInUse({ setup, tool: { id, info } }: ToolProps): AreaParam[] {
  if (!info) return [];
  const entry = valueAt(setup.tuning.device.params, ['tools', id]);
  return areaParamsOf(info.schema).filter((param) => isMeasured(param, info, entry));
}

export function areasOf({ setup, tool }: ToolProps, { key }: AreaParam): Area[] {
  return [setup.shown('tools', tool.id, key)].flat().flatMap((value) => areaIn(value) ?? []);
}

/** The one that has the handles. Undo may have taken away the one that had them. */
export function chosenItem(props: ToolProps, param: AreaParam): number {
  const { item = 0 } = props.setup.tuning.focus;
  return item < areasOf(props, param).length ? item : 0;
}

/** The image goes over to that param, so that what has just been set can be dragged. */
export function setAreas(props: ToolProps, param: AreaParam, areas: Area[], item = 0): void {
  const { setup, tool } = props;
  setup.set(['tools', tool.id, param.key], (param.isList ? areas : areas[0]) as Json | undefined);
  setup.tuning.setFocus({ part: 'tools', toolId: tool.id, param: param.key, item });
}

/** A tool that locates has its region on what it has found, but searches where the part lay before. */
export function poseOf({ info, outcome }: Tool, { key, isList }: AreaParam): Pose {
  const isSearched = info?.locates && key !== 'region' && !isList;
  return (isSearched ? outcome?.givenPose : outcome?.pose) ?? UNMOVED;
}

/** Where a new area starts: an item of a list within the region, and any other amid the image. */
export function firstArea({ setup, tool }: ToolProps, param: AreaParam): Area {
  if (param.isList && tool.region) {
    const { width, height } = boxOf(tool.region);
    const radius = (Math.min(width, height) || Math.max(width, height)) / 5;
    return { shape: 'circle', ...middleOfArea(tool.region), radius };
  }
  const { width = 800, height = 600 } = setup.sample ?? {};
  const middle = moved({ x: width / 2, y: height / 2 }, inverse(poseOf(tool, param)));
  const share = param.isList || param.key === 'region' ? 1 / 6 : 0.4;
  return { shape: 'circle', ...middle, radius: share * Math.min(width, height) };
}
