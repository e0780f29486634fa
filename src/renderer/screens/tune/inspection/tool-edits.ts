import type { ToolInfo } from '../../../../shared/contract/inspection.ts';
import type { ParamChange } from '../../../../shared/contract/recipes.ts';
import { isObject, type JsonObject, valueAt } from '../../../../shared/json.ts';
import { callStation } from '../../../connection/calls.ts';
import { say } from '../../../language/say.ts';
import { freeName } from '../free-name.ts';
import { callUndoably, newStep } from '../steps.ts';
import type { Setup, ToolProps } from './setup.ts';

/** Leaves room for a number within the 60 letters of a name. */
const LONGEST_STEM = 55;

export const taughtFileOf = (toolId: string): string => `${toolId}.taught`;

/** Never that of an earlier tool, whose teaching it would inherit. */
const newToolId = (type: string): string =>
  `${type.replace(/[^a-z]/g, '').slice(0, 20) || 'tool'}-${Date.now().toString(36)}`;

const positionsOf = (toolIds: string[]): ParamChange[] =>
  toolIds.map((id, position) => ({ path: ['tools', id, 'position'], value: position }));

async function isTaught(deviceId: string, toolId: string): Promise<boolean> {
  const files = await callStation('files.list', { deviceId });
  return files.some(({ path }) => path === taughtFileOf(toolId));
}

/** Adds a tool and opens it. The first that locates goes before all others, unless it needs their outputs. */
export function addTool({ tools, tuning, set }: Setup, kind: ToolInfo, inputs: JsonObject): void {
  const { type, title, locates, initialParams } = kind;
  const toolId = newToolId(type);
  const needsOthers = Object.keys(inputs).length > 0;
  const leads = locates && !needsOthers && !tools.some(({ info }) => info?.locates);
  const position = leads ? (tools[0]?.position ?? 1) - 1 : (tools.at(-1)?.position ?? -1) + 1;
  const name = freeName(say(title), tools);
  set(['tools', toolId], { ...initialParams, ...inputs, type, name, position });
  tuning.setFocus({ part: 'tools', toolId });
}

/** `place` is counted from 0. */
export function moveTool({ setup: { tools, tuning }, tool }: ToolProps, place: number): void {
  const others = tools.map(({ id }) => id).filter((id) => id !== tool.id);
  const changes = positionsOf(others.toSpliced(place, 0, tool.id));
  tuning.edits.submit({ deviceId: tuning.device.id, key: 'tools', value: undefined, changes });
}

/** Adds a copy with what the tool was taught, as one step for Undo, and opens it. */
export async function duplicateTool({ setup: { tools, tuning }, tool }: ToolProps): Promise<void> {
  const entry = valueAt(tuning.device.params, ['tools', tool.id]);
  if (!isObject(entry)) return;
  const [deviceId, toolId, step] = [tuning.device.id, newToolId(tool.type), newStep()];
  const stem = tool.name.replace(/ \d+$/, '').slice(0, LONGEST_STEM);
  const name = freeName(stem, [...tools, { name: stem }]);
  // Right after a tool that locates, its copy would take over the tools that follow it.
  const place = tool.info?.locates ? tools.length : tools.indexOf(tool) + 1;
  const order = tools.map(({ id }) => id).toSpliced(place, 0, toolId);

  await tuning.edits.settled();
  // The file goes first, so that the line never runs the copy untaught.
  if (await isTaught(deviceId, tool.id)) {
    const [from, path] = [taughtFileOf(tool.id), taughtFileOf(toolId)];
    await callUndoably('draft.copyFile', { deviceId, step, from, path });
  }
  const changes = [{ path: ['tools', toolId], value: { ...entry, name } }, ...positionsOf(order)];
  await callUndoably('draft.editDevice', { deviceId, step, changes });
  tuning.setFocus({ part: 'tools', toolId });
}

export async function removeTool({ setup: { tuning }, tool }: ToolProps): Promise<void> {
  await tuning.edits.settled();
  const [deviceId, step] = [tuning.device.id, newStep()];
  const changes = [{ path: ['tools', tool.id] }];
  await callUndoably('draft.editDevice', { deviceId, step, changes });
  if (await isTaught(deviceId, tool.id))
    await callUndoably('draft.removeFile', { deviceId, step, path: taughtFileOf(tool.id) });
}
