import { GraduationCap, ListPlus, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../../../../components/action.ts';
import { Button, IconButton } from '../../../../components/Button.tsx';
import type { Reason } from '../../../../components/DisabledButton.tsx';
import { FormDialog } from '../../../../components/FormDialog.tsx';
import { TextBox } from '../../../../components/Inputs.tsx';
import { Note } from '../../../../components/Note.tsx';
import { announce, announceFailure } from '../../../../components/Toasts.tsx';
import type { Field } from '../../../../form/fields.ts';
import { callUndoably } from '../../steps.ts';
import type { ToolProps } from '../setup.ts';
import { ExpectedColour } from './ExpectedColour.tsx';
import { removeColour, useTaught } from './palette.ts';
import './colour.css';

const LONGEST_NAME = 60;

/** The colours that a tool has been taught, and the one that it expects. */
export function ColourEditor({ fields, ...props }: ToolProps & { fields: Field[] }): ReactNode {
  const { t } = useTranslation();
  const { setup, tool } = props;
  const { state, palette } = useTaught(props);
  const [naming, setNaming] = useState(false);
  const examples = palette?.examples ?? [];
  const names = [...new Set(examples.map(({ name }) => name))];
  const whyNotChange = setup.whyNot ?? (state === 'loading' && t('app.loading'));
  const whyNotTeach = whyNotChange || (!setup.sample && t('setup.needsImage'));

  const teach = async (name: string): Promise<void> => {
    await setup.tuning.edits.settled();
    const [deviceId, add] = [setup.tuning.device.id, state !== 'damaged'];
    await callUndoably('inspection.teach', { deviceId, toolId: tool.id, add, name });
    announce(t('colour.taught', { name }));
  };
  const remove = async (name: string): Promise<void> => {
    if (palette) await removeColour(props, palette, name);
    announce(t('colour.removed', { name }));
  };
  return (
    <>
      <div className="field-group">
        <h3 className="overline">{t('colour.title')}</h3>
        <div className="colours">
          {state === 'damaged' && <Note tone="error">{t('colour.damaged')}</Note>}
          {names.map((name) => (
            <Colour
              key={name}
              name={name}
              examples={examples.filter((example) => example.name === name).map(({ rgb }) => rgb)}
              whyNotTeach={whyNotTeach}
              whyNotRemove={whyNotChange}
              onTeach={teach}
              onRemove={remove}
            />
          ))}
          <Button
            look={names.length > 0 ? 'plain' : 'primary'}
            icon={GraduationCap}
            disabledBecause={whyNotTeach}
            onPress={() => setNaming(true)}
          >
            {t('colour.teach')}
          </Button>
          {names.length === 0 && setup.may && <p className="caption">{t('colour.hint')}</p>}
        </div>
      </div>
      <ExpectedColour {...props} fields={fields} names={names} />
      {naming && <NameDialog onTeach={teach} onClose={() => setNaming(false)} />}
    </>
  );
}

interface ColourProps {
  name: string;
  /** The red, green and blue of each. */
  examples: number[][];
  whyNotTeach: Reason;
  whyNotRemove: Reason;
  onTeach(name: string): Promise<void>;
  onRemove(name: string): Promise<void>;
}

function Colour({ name, examples, ...props }: ColourProps): ReactNode {
  const { t } = useTranslation();
  const teach = useAction(() => props.onTeach(name).catch(announceFailure));
  const remove = useAction(() => props.onRemove(name).catch(announceFailure));
  return (
    <div className="row colour">
      <span className="swatch">
        {examples.map((rgb, at) => (
          <span key={at} style={{ background: `rgb(${rgb.join(' ')})` }} />
        ))}
      </span>
      <span className="spread">
        <strong>{name}</strong>
        <span className="caption">{t('colour.examples', { count: examples.length })}</span>
      </span>
      <IconButton
        icon={ListPlus}
        label={t('colour.add', { name })}
        disabledBecause={props.whyNotTeach}
        isPending={teach.busy}
        onPress={teach.run}
      />
      <IconButton
        icon={Trash2}
        label={t('colour.remove', { name })}
        disabledBecause={props.whyNotRemove}
        isPending={remove.busy}
        onPress={remove.run}
      />
    </div>
  );
}

function NameDialog({
  onTeach,
  onClose,
}: Pick<ColourProps, 'onTeach'> & { onClose(): void }): ReactNode {
  const { t } = useTranslation();
  const [name, setName] = useState('');
  return (
    <FormDialog
      title={t('colour.teach')}
      verb={t('setup.teach')}
      complete={name.trim() !== ''}
      onSubmit={() => onTeach(name.trim()).then(onClose)}
      onClose={onClose}
    >
      <TextBox
        autoFocus
        label={t('colour.name')}
        value={name}
        maxLength={LONGEST_NAME}
        onChange={setName}
      />
    </FormDialog>
  );
}
