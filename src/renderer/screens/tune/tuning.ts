import { useMemo, useState } from 'react';
import { type Bandwidth, overloadBy, type SharedLoad } from '../../../shared/bandwidth.ts';
import type { CameraState } from '../../../shared/contract/cameras.ts';
import type { DeviceStatus, DeviceTypeInfo } from '../../../shared/contract/devices.ts';
import type { DeviceEntry, ParamChange, RecipeDetail } from '../../../shared/contract/recipes.ts';
import { FeatureTree } from '../../../shared/features.ts';
import type { Region } from '../../../shared/frames.ts';
import type { Json } from '../../../shared/json.ts';
import { latest, useWatch } from '../../connection/watch.ts';
import type { Field } from '../../form/fields.ts';
import { changesFor } from '../../form/values.ts';
import { fieldsOfDevice } from './changes.ts';
import type { Edits } from './edits.ts';
import { featureChanges } from './stored-features.ts';

type Values = Record<string, Json | undefined>;

/** What is open of an inspection. */
interface Focus {
  part: 'tools' | 'scale' | 'settings';
  toolId?: string;
  /** The tool's param that taps and drags on the image set, if not its region, and which item of a list. */
  param?: string;
  item?: number;
}

/** The device being tuned, for its form and for the tools on its image. */
export interface Tuning {
  recipe: RecipeDetail;
  device: DeviceEntry;
  /** Absent for a device that the draft adds. */
  committed: DeviceEntry | undefined;
  /** Whether edits reach the line: the recipe is active, and its changes are not held back. */
  isLive: boolean;
  /** Whether it runs the draft now. */
  runs: boolean;
  /** Of its type's params. */
  schema: unknown;
  fields: Field[];
  /** Those of its recipe. */
  cameras: DeviceEntry[];
  focus: Focus;
  setFocus(focus: Focus): void;
  edits: Edits;
  /** Absent until a camera has answered. */
  camera: CameraState | undefined;
  /** Where the params keep a camera's features by name, if they do. */
  featuresField: Field | undefined;
  tree: FeatureTree | undefined;
  /** The part of the image that is measured. Null is all of it. */
  area: Region | null;
  setArea(area: Region | null): void;
  canSet(feature: string): boolean;
  /** One edit, whether the params keep these features by name or in fields of their own. */
  setFeatures(values: Values): void;
  /** Does `apply` now, or asks first if these features would overload the link. */
  unlessOverloading(values: Values, apply: () => void): void;
  /** The change that waits for that answer. */
  overload: { bandwidth: Bandwidth | SharedLoad; answer(apply: boolean): void } | null;
}

export interface DeviceDialogProps {
  tuning: Tuning;
  onClose(): void;
}

interface Sources {
  recipe: RecipeDetail | undefined;
  device: DeviceEntry | undefined;
  state: DeviceStatus | undefined;
  types: DeviceTypeInfo[] | undefined;
  edits: Edits;
}

/** State that is dropped when another device is chosen. */
function useStateOf<T>(deviceId: string | undefined): [T | null, (value: T | null) => void] {
  const [held, hold] = useState<{ deviceId: string | undefined; value: T | null }>();
  return [
    held?.deviceId === deviceId ? (held?.value ?? null) : null,
    (value) => hold({ deviceId, value }),
  ];
}

export function useTuning({ recipe, device, state, types, edits }: Sources): Tuning | undefined {
  const fields = device && types ? fieldsOfDevice(device, types) : [];
  const featuresField = fields.find(({ control }) => control.kind === 'features');
  // One that sends no image yet may need just the change that mends that.
  const asked = state?.kind === 'camera' ? { deviceId: state.id } : null;
  const answer = useWatch('cameras.state', asked).value;
  const camera = answer?.features.length ? answer : undefined;
  const nodes = useWatch('cameras.tree', featuresField && camera ? asked : null).value;
  const tree = useMemo(() => nodes && new FeatureTree(nodes), [nodes]);
  const [area, setArea] = useStateOf<Region>(device?.id);
  const [overload, setOverload] = useStateOf<NonNullable<Tuning['overload']>>(device?.id);
  const [focus, setFocus] = useStateOf<Focus>(device?.id);
  if (!recipe || !device) return undefined;
  const typeOf = (entry: DeviceEntry): DeviceTypeInfo | undefined =>
    types?.find(({ type }) => type === entry.type);

  const unlessOverloading: Tuning['unlessOverloading'] = (values, apply) => {
    const bandwidth = camera && overloadBy(camera, values);
    const answer = (anyway: boolean): void => {
      setOverload(null);
      if (anyway) apply();
    };
    if (bandwidth) setOverload({ bandwidth, answer });
    else answer(true);
  };
  const changesOf = (values: Values): ParamChange[] => {
    const { devices } = latest('recipes.get', { id: recipe.id }) ?? recipe;
    const { params } = devices.find(({ id }) => id === device.id) ?? device;
    if (featuresField && tree) return featureChanges(params, featuresField, tree, values);
    return fields.flatMap((field) =>
      field.feature && field.feature in values
        ? changesFor(field, values[field.feature], params)
        : [],
    );
  };

  return {
    device,
    fields,
    edits,
    camera,
    featuresField,
    tree,
    area,
    setArea,
    overload,
    recipe,
    isLive: recipe.active && !recipe.heldBack,
    runs: state?.state === 'running',
    schema: typeOf(device)?.schema,
    cameras: recipe.devices.filter((entry) => typeOf(entry)?.kind === 'camera'),
    focus: focus ?? { part: 'tools' },
    setFocus,
    committed: recipe.committedDevices.find(({ id }) => id === device.id),
    unlessOverloading,
    canSet: (name) =>
      (camera?.features.some((feature) => feature.name === name) ?? false) &&
      (tree !== undefined || fields.some(({ feature }) => feature === name)),
    setFeatures(values) {
      const edit = {
        deviceId: device.id,
        key: Object.keys(values).join(),
        value: Object.values(values)[0],
      };
      unlessOverloading(values, () => edits.submit({ ...edit, changes: () => changesOf(values) }));
    },
  };
}
