import { useTranslation } from 'react-i18next';
import { useStore } from 'zustand';
import { type Area, areaShapes } from '../../../../shared/areas.ts';
import type { OutputOf } from '../../../../shared/contract/index.ts';
import type { ToolInfo, ToolOutcome } from '../../../../shared/contract/inspection.ts';
import { isObject, type Json, valueAt } from '../../../../shared/json.ts';
import { announce } from '../../../components/Toasts.tsx';
import { useRefusal } from '../../../connection/calls.ts';
import { useWatch } from '../../../connection/watch.ts';
import { say } from '../../../language/say.ts';
import type { FieldEdit } from '../edits.ts';
import type { Tuning } from '../tuning.ts';
import { staleLimits } from './stale-limits.ts';
import { type ToolEntry, toolsIn } from './tool-fields.ts';

export interface Tool extends ToolEntry {
  /** Absent for a kind that this station lacks. */
  info: ToolInfo | undefined;
  /** On the held image, if the tool has run on it. */
  outcome: ToolOutcome | undefined;
  region: Area | null;
}

/** An inspection being set up, for its image and its form alike. */
export interface Setup {
  tuning: Tuning;
  may: boolean;
  /** Why not, if the user may not change it. */
  whyNot: string | undefined;
  kinds: ToolInfo[];
  tools: Tool[];
  chosen: Tool | undefined;
  /** Null while no image is held, and undefined until the station has answered. */
  sample: OutputOf<'inspection.sample'> | undefined;
  /** The line of the two-point scale. */
  scale: Extract<Area, { shape: 'line' }> | null;
  /** What the params hold at a path, or will once the edit of that path is through. */
  shown(...path: string[]): Json | undefined;
  set(path: string[], value: Json | undefined): void;
  /** The edit, which also removes the limits of what a tool no longer measures after it. */
  completed(edit: FieldEdit): FieldEdit;
  /** Why the station refused the last `set`. */
  refusal: string | undefined;
}

export interface ToolProps {
  setup: Setup;
  tool: Tool;
}

export function areaIn(value: Json | undefined): Area | null {
  const parsed = Object.values(areaShapes).map((shape) => shape.safeParse(value).data);
  return parsed.find(Boolean) ?? null;
}

export function useSetup(tuning: Tuning): Setup {
  const {
    device: { id: deviceId, params },
    edits,
    schema,
    focus,
  } = tuning;
  const { t } = useTranslation();
  const whyNot = useRefusal('draft.editDevice');
  const kinds = useWatch('inspection.tools', {}).value ?? [];
  const sample = useWatch('inspection.sample', { deviceId }).value;
  const open = useStore(edits.open).filter((edit) => edit.deviceId === deviceId);
  // A shape stays under the finger, whether or not the station has answered.
  const shown = (...path: string[]): Json | undefined => {
    const edit = open.find(({ key, refusal }) => key === path.join('.') && !refusal);
    return edit ? edit.value : valueAt(params, path);
  };
  const tools = toolsIn(params, schema).map((entry) => ({
    ...entry,
    info: kinds.find(({ type }) => type === entry.type),
    outcome: sample?.outcome.tools.find(({ id }) => id === entry.id),
    region: areaIn(shown('tools', entry.id, 'region')),
  }));
  const completed = (edit: FieldEdit): FieldEdit => {
    const stale = edit.changes.flatMap(({ path: [first, id, ...path], value }) => {
      const tool = first === 'tools' ? tools.find((other) => other.id === id) : undefined;
      if (!tool?.info) return [];
      const entry = valueAt(params, ['tools', tool.id]);
      return staleLimits(tool.info, entry, { path, value }).map(({ name, title }) => ({
        title: say(title),
        removal: { path: ['tools', tool.id, 'limits', name], value: { min: null, max: null } },
      }));
    });
    if (stale.length === 0) return edit;
    const names = stale.map(({ title }) => title).join(', ');
    return {
      ...edit,
      changes: [...edit.changes, ...stale.map(({ removal }) => removal)],
      onTaken: () => announce(t('setup.limitsRemoved', { names })),
    };
  };
  const scale = shown('scale');
  const end = (name: string, along: string): number => Number(valueAt(scale, [name, along]));
  return {
    tuning,
    may: whyNot === undefined,
    whyNot,
    completed,
    shown,
    kinds,
    tools,
    sample,
    chosen: tools.find(({ id }) => id === focus.toolId),
    scale: isObject(scale)
      ? {
          shape: 'line',
          x: end('from', 'x'),
          y: end('from', 'y'),
          to_x: end('to', 'x'),
          to_y: end('to', 'y'),
        }
      : null,
    set: (path, value) =>
      edits.submit(completed({ deviceId, key: path.join('.'), value, changes: [{ path, value }] })),
    refusal: open.find(
      ({ key, refusal }) => refusal && !tuning.fields.some((field) => field.key === key),
    )?.refusal?.message,
  };
}
