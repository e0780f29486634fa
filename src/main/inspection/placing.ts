import { sameJson } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { DeviceSpec } from '../core/actors/device.ts';
import { all, type Resolved } from '../core/services/token.ts';
import { geometryOn, type Sensor } from '../imaging/camera/geometry.ts';
import type { DeviceFollower, RecipeState } from '../recipes/followers.ts';
import type { RecipeDevice } from '../recipes/model.ts';
import { applyChanges } from '../recipes/params-text.ts';
import { type CameraView, sensorOf, viewIn } from './camera-view.ts';
import { InspectionTool } from './contract.ts';
import { keepsScale, type Placed } from './misfits.ts';
import { type Params, taughtFileOf } from './params.ts';
import { followingChanges, type SensorChange } from './sensor-change.ts';
import { settingsTaughtWith, teachingNeeds } from './teachings.ts';

export const placingNeeds = { ...teachingNeeds, tools: all(InspectionTool) };
type Parts = Resolved<typeof placingNeeds>;

export const isInspection = ({ type }: RecipeDevice): boolean => type === 'inspection';

function placed(parts: Parts, { params, files }: DeviceSpec, sensor: Sensor | undefined): Placed {
  const { scale, tools } = params as Params;
  const inOrder = Object.entries(tools).sort(([, a], [, b]) => a.position - b.position);
  return {
    scale,
    tools: inOrder.map(([id, entry]) => {
      const taught = (files as RecipeDevice['files'])[taughtFileOf(id)];
      const settings = settingsTaughtWith(parts, taught);
      return {
        id,
        entry,
        tool: parts.tools.findLast(({ type }) => type === entry.type) as InspectionTool,
        taught,
        taughtWith: settings && geometryOn(sensor, settings),
      };
    }),
  };
}

type Views = [CameraView, CameraView];

/** An inspection and its camera's geometry in two states of its recipe. */
export interface Placing {
  views: Views;
  sensor: Sensor | undefined;
  before: Placed;
  after: Placed;
  /** None from one camera to another, since their pixels cannot be compared. */
  change: SensorChange;
}

export async function placingOf(parts: Parts, views: Views): Promise<Placing> {
  const [was, is] = views;
  const sensor = await sensorOf(parts, is.cameraId);
  const to = geometryOn(sensor, is.settings);
  const from = was.cameraId === is.cameraId ? geometryOn(sensor, was.settings) : to;
  return {
    views,
    sensor,
    before: placed(parts, was.inspection, sensor),
    after: placed(parts, is.inspection, sensor),
    change: { from, to },
  };
}

/** Undefined unless both states have the inspection and its camera, with other geometry settings. */
async function displacementOf(
  parts: Parts,
  [from, to]: [RecipeState, RecipeState],
  inspectionId: string,
): Promise<Placing | undefined> {
  const was = await viewIn(parts, from, inspectionId);
  const is = await viewIn(parts, to, inspectionId);
  if (!was || !is || sameJson(was.settings, is.settings)) return undefined;
  return placingOf(parts, [was, is]);
}

/** Keeps each inspection's scale and regions on the same points of the scene when its camera changes. */
export function cameraFollower(parts: Parts): DeviceFollower {
  return {
    async follow(from, to) {
      const followed = to.devices.map(async (device) => {
        const isUntouched = from.devices.some((other) => sameJson(other, device));
        if (!isInspection(device) || !isUntouched) return device;
        const displaced = await displacementOf(parts, [from, to], device.id);
        if (!displaced) return device;
        const { after, change } = displaced;
        const changes = followingChanges(JSON.parse(device.params), after.tools, change);
        if (changes.length === 0) return device;
        return { ...device, params: applyChanges(device.params, changes) };
      });
      return Promise.all(followed);
    },
    async objection(from, to): Promise<Phrase | undefined> {
      for (const { id, name } of to.devices.filter(isInspection)) {
        const displaced = await displacementOf(parts, [from, to], id);
        if (displaced && keepsScale(displaced.before, displaced.after, displaced.change))
          return phrase(
            'inspection.scale-left-behind',
            'Pixels would have another size, and {name} would measure wrong millimetres. Unbind the setting and change it in the recipe, where the scale follows it.',
            { name },
          );
      }
      return undefined;
    },
  };
}
