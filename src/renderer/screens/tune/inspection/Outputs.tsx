import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { valueAt } from '../../../../shared/json.ts';
import { FREE_OUTPUT, withOutput, withoutOutput } from '../../../../shared/outputs.ts';
import { Button } from '../../../components/Button.tsx';
import { Check } from '../../../components/Check.tsx';
import { Note } from '../../../components/Note.tsx';
import { useMay, useRefusal } from '../../../connection/calls.ts';
import { say } from '../../../language/say.ts';
import type { Tuning } from '../tuning.ts';
import type { Setup, Tool } from './setup.ts';
import { isInspection } from './tool-fields.ts';

interface Outputs {
  places: string[];
  /** As the PLC counts: from 1, through all inspections of the recipe. */
  numberOf(at: number): number;
  send(measurement: string): void;
  free(at: number): void;
}

function placesOf(device: DeviceEntry | undefined): string[] {
  const stored = valueAt(device?.params, ['outputs']);
  return Array.isArray(stored) ? stored.map(String) : [];
}

function outputsOf({ recipe, device, committed, edits }: Tuning): Outputs {
  const places = placesOf(device);
  const own = recipe.devices.findIndex(({ id }) => id === device.id);
  const earlier = recipe.devices.slice(0, own).filter(isInspection).flatMap(placesOf);
  const save = (value: string[]): void =>
    edits.submit({
      deviceId: device.id,
      key: 'tools.outputs',
      value,
      changes: [{ path: ['outputs'], value }],
    });
  return {
    places,
    numberOf: (at) => earlier.length + at + 1,
    send: (measurement) => save(withOutput(places, measurement)),
    free: (at) => save(withoutOutput(places, at, placesOf(committed).length)),
  };
}

const toolOf = (tools: Tool[], place: string): Tool | undefined =>
  tools.find(({ id }) => place.startsWith(`${id}.`));

export function OutputChoice(props: { tuning: Tuning; measurement: string }): ReactNode {
  const { t } = useTranslation();
  const may = useMay('draft.editDevice');
  const { places, numberOf, send, free } = outputsOf(props.tuning);
  const at = places.indexOf(props.measurement);
  return (
    <Check
      isSelected={at >= 0}
      isDisabled={!may}
      onChange={(isSent) => (isSent ? send(props.measurement) : free(at))}
    >
      {at >= 0 ? t('setup.outputAt', { number: numberOf(at) }) : t('setup.output')}
    </Check>
  );
}

/** A removed tool keeps its place, so that Undo brings all back, until it is freed here. */
export function OrphanedOutputs({ setup: { tuning, tools } }: { setup: Setup }): ReactNode {
  const { t } = useTranslation();
  const refusal = useRefusal('draft.editDevice');
  const { places, numberOf, free } = outputsOf(tuning);
  return places.map((place, at) => {
    if (place === FREE_OUTPUT || toolOf(tools, place)) return null;
    const number = numberOf(at);
    const action = (
      <Button disabledBecause={refusal} onPress={() => free(at)}>
        {t('setup.freeOutput', { number })}
      </Button>
    );
    return (
      <Note key={at} tone="warning" actions={action}>
        {t('setup.outputOrphaned', { number })}
      </Note>
    );
  });
}

export function OutputList({ setup: { tuning, tools } }: { setup: Setup }): ReactNode {
  const { t } = useTranslation();
  const { places, numberOf } = outputsOf(tuning);
  if (places.length === 0) return null;
  const titleOf = (place: string): string => {
    const tool = toolOf(tools, place);
    if (!tool) return t(place === FREE_OUTPUT ? 'setup.outputFree' : 'setup.outputOfRemoved');
    const [, name] = place.split('.');
    const title = tool.info?.measurements.find((other) => other.name === name)?.title;
    return `${tool.name} › ${say(title) ?? name}`;
  };
  return (
    <div className="field-group">
      <h3 className="overline">{t('setup.outputs')}</h3>
      {places.map((place, at) => (
        <p key={at} className="limit-text">
          {numberOf(at)}: {titleOf(place)}
        </p>
      ))}
    </div>
  );
}
