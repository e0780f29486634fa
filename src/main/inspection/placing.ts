import { sameJson } from '../../shared/json.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { Actors } from '../core/actors/actors.ts';
import { type DeviceSpec, DeviceTypes } from '../core/actors/device.ts';
import { all, type Resolved } from '../core/services/token.ts';
import type { FeatureValues } from '../imaging/camera/backend.ts';
import { geometryOf, isCameraType } from '../imaging/camera/geometry.ts';
import { GetOpenCamera } from '../imaging/camera/messages.ts';
import { Catalog } from '../recipes/catalog.ts';
import type { DeviceFollower, RecipeState } from '../recipes/followers.ts';
import type { RecipeDevice } from '../recipes/model.ts';
import { applyChanges } from '../recipes/params-text.ts';
import { InspectionTool } from './contract.ts';
import { keepsScale, type Placed } from './misfits.ts';
import { type Params, taughtFileOf } from './params.ts';
import { followingChanges, type SensorChange } from './sensor-change.ts';

export const placingNeeds = {
  actors: Actors,
  catalog: Catalog,
  tools: all(InspectionTool),
  types: DeviceTypes,
};
type Parts = Resolved<typeof placingNeeds>;

export const isInspection = ({ type }: RecipeDevice): boolean => type === 'inspection';

/** Undefined if that state lacks the device, or it is invalid there. */
export async function specIn(
  { catalog }: Parts,
  { devices, variables }: RecipeState,
  deviceId: string | undefined,
): Promise<DeviceSpec | undefined> {
  const device = devices.find(({ id }) => id === deviceId);
  return device && catalog.spec(device, variables).catch(() => undefined);
}

function placed({ tools: kinds }: Parts, { params, files }: DeviceSpec): Placed {
  const { scale, tools } = params as Params;
  const inOrder = Object.entries(tools).sort(([, a], [, b]) => a.position - b.position);
  return {
    scale,
    tools: inOrder.map(([id, entry]) => ({
      id,
      entry,
      tool: kinds.findLast(({ type }) => type === entry.type) as InspectionTool,
      taught: (files as RecipeDevice['files'])[taughtFileOf(id)],
    })),
  };
}

/** Empty for a camera that does not run. */
function baselineOf({ actors }: Parts, deviceId: string): Promise<FeatureValues> {
  return actors.ask(GetOpenCamera, null, { deviceId }).then(
    (camera) => camera.baseline,
    () => ({}),
  );
}

/** An inspection in two states of its recipe, between which its camera's geometry differs. */
export interface Displaced {
  before: Placed;
  after: Placed;
  change: SensorChange;
}

/** Undefined unless both states have the inspection and its camera, with another geometry. */
export async function displacementOf(
  parts: Parts,
  [from, to]: [RecipeState, RecipeState],
  inspectionId: string,
): Promise<Displaced | undefined> {
  const before = await specIn(parts, from, inspectionId);
  const after = await specIn(parts, to, inspectionId);
  if (!before || !after) return undefined;
  const chosen = (after.params as Params).camera;
  const cameraId = to.devices.find(
    ({ id, type }) => parts.types.get(type)?.kind === 'camera' && id === (chosen || id),
  )?.id;
  const [was, is] = [await specIn(parts, from, cameraId), await specIn(parts, to, cameraId)].map(
    (camera) => camera && isCameraType(camera.type) && camera.type.settingsOf(camera.params),
  );
  if (!cameraId || !was || !is || sameJson(was, is)) return undefined;
  const baseline = await baselineOf(parts, cameraId);
  const change = { from: geometryOf(was, baseline), to: geometryOf(is, baseline) };
  if (sameJson(change.from, change.to)) return undefined;
  return { before: placed(parts, before), after: placed(parts, after), change };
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
