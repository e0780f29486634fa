import { Check, ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  Button,
  type Key,
  ListBox,
  ListBoxItem,
  Popover,
  Select,
  SelectValue,
} from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { Segments } from '../components/Segments.tsx';
import { useWatch } from '../connection/watch.ts';
import type { ControlProps } from './control.ts';
import type { Choice } from './fields.ts';

/** As many as fit side by side in the narrowest form. */
const MOST_SEGMENTS = 4;
const MOST_LETTERS = 34;

export function ChoiceControl(props: ControlProps & { choices: Choice[] }): ReactNode {
  const { choices, value, disabledBecause, labelling, onChange } = props;
  const { t } = useTranslation();
  const chosen = choices.find((choice) => String(choice.value) === String(value));
  const choose = (key: Key | null | undefined): void => {
    const choice = choices.find((candidate) => String(candidate.value) === key);
    if (choice && choice !== chosen) onChange(choice.value);
  };
  const letters = choices.reduce((sum, { label }) => sum + label.length, 0);

  if (choices.length <= MOST_SEGMENTS && letters <= MOST_LETTERS) {
    return (
      <Segments
        label={labelling}
        disabled={Boolean(disabledBecause)}
        value={chosen && String(chosen.value)}
        options={choices.map((choice) => [String(choice.value), choice.label])}
        onChange={choose}
      />
    );
  }
  return (
    <Select
      {...labelling}
      isDisabled={Boolean(disabledBecause)}
      value={chosen ? String(chosen.value) : null}
      onChange={choose}
    >
      <Button className="box select">
        <SelectValue className="clipped spread">
          {chosen?.label ?? String(value ?? t('field.choose'))}
        </SelectValue>
        <ChevronDown />
      </Button>
      <Popover className="select-list" offset={4}>
        <ListBox className="options">
          {choices.map((choice) => (
            <ListBoxItem
              key={choice.value}
              id={String(choice.value)}
              textValue={choice.label}
              className="option"
            >
              <span className="spread">{choice.label}</span>
              {choice === chosen && <Check />}
            </ListBoxItem>
          ))}
        </ListBox>
      </Popover>
    </Select>
  );
}

export function CollectionControl(props: ControlProps): ReactNode {
  const { t } = useTranslation();
  const collections = useWatch('collections.list', {}).value ?? [];
  const names = new Set([...collections.map(({ name }) => name), String(props.value ?? '')]);
  names.delete('');
  const choices = [
    { value: '', label: t('recording.noCollection') },
    ...[...names].map((value) => ({ value, label: value })),
  ];
  return <ChoiceControl {...props} choices={choices} />;
}

export function SwitchControl({
  value,
  disabledBecause,
  labelling,
  onChange,
}: ControlProps): ReactNode {
  const { t } = useTranslation();
  const on = value === true;
  return (
    <button
      {...labelling}
      type="button"
      role="switch"
      className="switch field-beside"
      aria-checked={on}
      disabled={Boolean(disabledBecause)}
      onClick={() => onChange(!on)}
    >
      {t(on ? 'field.on' : 'field.off')}
      <span className="switch-track" />
    </button>
  );
}
