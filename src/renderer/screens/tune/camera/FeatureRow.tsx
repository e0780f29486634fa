import { type ReactNode, useState } from 'react';
import { useStore } from 'zustand';
import type { Feature } from '../../../../shared/contract/cameras.ts';
import { type Json, sameJson } from '../../../../shared/json.ts';
import { useRefusal } from '../../../connection/calls.ts';
import { FieldRow } from '../../../form/FieldRow.tsx';
import { fieldOfFeature } from '../../../form/fields.ts';
import { variableOf } from '../../../form/values.ts';
import { featuresIn } from '../stored-features.ts';
import type { Tuning } from '../tuning.ts';

/** Beyond this many steps, a linear slider is of no use. */
const MOST_SLIDER_SPAN = 100_000;

function sliderFor({
  name,
  min = -Infinity,
  max = Infinity,
  locked,
}: Feature): 'linear' | 'log' | null {
  if (/^(ExposureTime|AcquisitionFrameRate)(\[|$)/.test(name)) return 'log';
  return !locked && max - min > 8 && max - min <= MOST_SLIDER_SPAN ? 'linear' : null;
}

interface Props {
  tuning: Tuning;
  feature: Feature;
  description?: string | undefined;
}

/** A feature as the camera holds it. A change goes into the draft. */
export function FeatureRow({ tuning, feature, description }: Props): ReactNode {
  const { device, committed, featuresField, tree, edits } = tuning;
  const { name } = feature;
  const whyNot = useRefusal('draft.editDevice');
  const [mistyped, setMistyped] = useState<string | null>(null);
  const edit = useStore(edits.open).find(
    ({ deviceId, key }) => deviceId === device.id && key === name,
  );
  if (!featuresField || !tree) return null;

  const stored = featuresIn(device.params, featuresField, tree).get(name);
  const from = committed && featuresIn(committed.params, featuresField, tree).get(name);
  const held = variableOf(stored) === undefined ? feature.value : stored;
  const set = (value: Json | undefined): void => {
    setMistyped(null);
    tuning.setFeatures({ [name]: value });
  };
  return (
    <FieldRow
      field={{ ...fieldOfFeature(feature, sliderFor(feature)), description }}
      value={edit && !edit.refusal ? (edit.value ?? held) : held}
      stored={edit && !edit.refusal ? edit.value : stored}
      disabledBecause={whyNot}
      problem={mistyped ?? edit?.refusal?.message}
      changed={
        committed && !sameJson(stored, from) ? { from, onRevert: () => set(from) } : undefined
      }
      onUnset={stored === undefined ? undefined : () => set(undefined)}
      onChange={set}
      onProblem={setMistyped}
    />
  );
}
