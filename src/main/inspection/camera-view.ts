import type { Settings } from '../../shared/features.ts';
import { Actors } from '../core/actors/actors.ts';
import { type DeviceSpec, DeviceTypes } from '../core/actors/device.ts';
import type { Resolved } from '../core/services/token.ts';
import {
  GEOMETRY_FEATURES,
  geometrySettings,
  isCameraType,
  type Sensor,
} from '../imaging/camera/geometry.ts';
import { GetOpenCamera } from '../imaging/camera/messages.ts';
import { Catalog } from '../recipes/catalog.ts';
import type { RecipeState } from '../recipes/followers.ts';
import type { Params } from './params.ts';

export const viewNeeds = { actors: Actors, catalog: Catalog, types: DeviceTypes };
type Parts = Resolved<typeof viewNeeds>;

/** An inspection in one state of its recipe, with what that asks of its camera's geometry. */
export interface CameraView {
  inspection: DeviceSpec;
  cameraId: string;
  settings: Settings;
  /** At which its camera reads 16-bit files. Stored images are read in the same way. */
  bitDepth: number | undefined;
}

/** Undefined if that state lacks the device, or it is invalid there. */
export async function specIn(
  { catalog }: Parts,
  { devices, variables }: RecipeState,
  deviceId: string | undefined,
): Promise<DeviceSpec | undefined> {
  const device = devices.find(({ id }) => id === deviceId);
  return device && catalog.spec(device, variables).catch(() => undefined);
}

/** Undefined unless that state has the inspection and its camera. */
export async function viewIn(
  parts: Parts,
  state: RecipeState,
  inspectionId: string,
): Promise<CameraView | undefined> {
  const inspection = await specIn(parts, state, inspectionId);
  if (!inspection) return undefined;
  const chosen = (inspection.params as Params).camera;
  const cameraId = state.devices.find(
    ({ id, type }) => parts.types.get(type)?.kind === 'camera' && id === (chosen || id),
  )?.id;
  const camera = await specIn(parts, state, cameraId);
  if (!cameraId || !camera || !isCameraType(camera.type)) return undefined;
  const settings = geometrySettings(camera.type.settingsOf(camera.params));
  const { bit_depth } = camera.params as { bit_depth?: unknown };
  const bitDepth =
    camera.type.type === 'file-camera' && typeof bit_depth === 'number' ? bit_depth : undefined;
  return { inspection, cameraId, settings, bitDepth };
}

/** Undefined for a camera that does not run. */
export async function sensorOf({ actors }: Parts, deviceId: string): Promise<Sensor | undefined> {
  const camera = await actors.ask(GetOpenCamera, null, { deviceId }).catch(() => undefined);
  // One that is still connecting would keep the caller waiting.
  if (!camera?.isTuned) return undefined;
  const state = await camera.read(GEOMETRY_FEATURES).catch(() => undefined);
  return state && { features: state.features, baseline: camera.baseline };
}
