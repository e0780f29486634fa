import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { DeviceEntry } from '../../../../shared/contract/recipes.ts';
import { valueAt } from '../../../../shared/json.ts';
import { FREE_OUTPUT, withOutput, withoutOutput } from '../../../../shared/outputs.ts';
import { parseReference, type Reference, referenceText } from '../../../../shared/references.ts';
import { Button } from '../../../components/Button.tsx';
import { Check } from '../../../components/Check.tsx';
import { Select } from '../../../components/Inputs.tsx';
import { Note } from '../../../components/Note.tsx';
import { useMay, useRefusal } from '../../../connection/calls.ts';
import type { Tuning } from '../tuning.ts';
import { titleOfSource } from './SourceList.tsx';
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
  tools.find(({ id }) => id === parseReference(place)?.toolId);

/** Where a measurement is sent, for the tool as a whole or for any of its places. */
export function sentOf(tuning: Tuning, toolId: string, output: string): Reference[] {
  return placesOf(tuning.device)
    .flatMap((place) => parseReference(place) ?? [])
    .filter((sent) => sent.toolId === toolId && sent.output === output);
}

export function OutputChoice(props: { tuning: Tuning; tool: Tool; output: string }): ReactNode {
  const { t } = useTranslation();
  const { tuning, tool, output } = props;
  const may = useMay('draft.editDevice');
  const { places, numberOf, send, free } = outputsOf(tuning);
  const textOf = (place?: number): string => referenceText({ toolId: tool.id, place, output });
  // Places on several parts are counted through all of them.
  const names = new Map(
    tool.outcome?.places?.map(({ at }, index) => [
      at.length === 1 ? Number(at[0]) : index + 1,
      at.join(' › '),
    ]),
  );
  const nameOf = (place: number): string =>
    t('places.numbered', { number: names.get(place) ?? place });
  const check = (place?: number): ReactNode => {
    const at = places.indexOf(textOf(place));
    return (
      <Check
        key={place ?? 0}
        isSelected={at >= 0}
        isDisabled={!may}
        onChange={(isSent) => (isSent ? send(textOf(place)) : free(at))}
      >
        {place !== undefined && `${nameOf(place)}: `}
        {at >= 0 ? t('setup.outputAt', { number: numberOf(at) }) : t('setup.output')}
      </Check>
    );
  };
  const sent = sentOf(tuning, tool.id, output).flatMap(({ place }) => place ?? []);
  const unsent = [...names.keys()].filter((place) => !sent.includes(place));
  return (
    <>
      {check()}
      {sent.map(check)}
      {unsent.length > 0 && (
        <div className="fold-body">
          <Select
            label={t('setup.outputOfPlace')}
            value=""
            options={[
              ['', t('setup.outputOfPlace')],
              ...unsent.map((number) => [String(number), nameOf(number)] as const),
            ]}
            disabled={!may}
            onChange={(place) => send(textOf(Number(place)))}
          />
        </div>
      )}
    </>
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
    const { output = place, place: number } = parseReference(place) ?? {};
    const title = tool.info?.measurements.find(({ name }) => name === output)?.title ?? output;
    return titleOfSource({ tool, title }, number);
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
