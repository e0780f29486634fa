import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Note } from '../../../components/Note.tsx';
import type { Field } from '../../../form/fields.ts';
import { say } from '../../../language/say.ts';
import { Places } from '../../../results/Places.tsx';
import { DeviceForm } from '../DeviceForm.tsx';
import { Inputs } from './Inputs.tsx';
import { Limits } from './Limits.tsx';
import { ownEditorOf } from './own-editors.ts';
import { Placement } from './Placement.tsx';
import { RegionChoice } from './RegionChoice.tsx';
import type { ToolProps } from './setup.ts';
import { Teaching } from './Teaching.tsx';
import { toolsIn } from './tool-fields.ts';
import { areaParamsOf, inputParamsOf } from './tool-params.ts';

const GENERAL = ['name', 'enabled', 'own_reason'];

export function ToolForm({ setup, tool }: ToolProps): ReactNode {
  const { t } = useTranslation();
  const { committed, schema, fields } = setup.tuning;
  const { info, outcome } = tool;
  const warnings = outcome?.warnings ?? [];
  const isNew = !toolsIn(committed?.params, schema).some(({ id }) => id === tool.id);
  const tuning = isNew ? { ...setup.tuning, committed: undefined } : setup.tuning;
  const region = areaParamsOf(info?.schema).find(({ key }) => key === 'region');

  const own = fields.filter(({ path }) => path[0] === 'tools' && path[1] === tool.id);
  const fieldsWhere = (fits: (key: string) => boolean, group?: string): Field[] =>
    own.filter(({ path }) => fits(path[2] ?? '')).map((field) => ({ ...field, group }));
  // What decides which inputs there are stands before them.
  const deciding = inputParamsOf(info?.schema).flatMap(({ when }) => Object.keys(when));
  const { Editor, keys: edited = [], showsTexts } = ownEditorOf(tool) ?? {};
  const isSetting = (key: string): boolean =>
    !['limits', ...GENERAL, ...deciding, ...edited].includes(key);
  const form = (shown: Field[]): ReactNode => (
    <DeviceForm tuning={tuning} completed={setup.completed} fields={shown} />
  );
  return (
    <>
      {(region || info?.teaches || warnings.length > 0) && (
        <div className="tool-region">
          {region && <RegionChoice setup={setup} tool={tool} param={region} />}
          {info?.teaches && !Editor && <Teaching setup={setup} tool={tool} />}
          {warnings.map((warning) => (
            <Note key={warning.text} tone="warning">
              {say(warning)}
            </Note>
          ))}
        </div>
      )}
      {form(fieldsWhere((key) => deciding.includes(key)))}
      {Editor && (
        <Editor
          key={tool.id}
          setup={{ ...setup, tuning }}
          tool={tool}
          fields={fieldsWhere((key) => edited.includes(key))}
        />
      )}
      {!showsTexts && <Inputs setup={setup} tool={tool} />}
      <Limits
        tuning={tuning}
        tool={tool}
        fields={own}
        showsReads={!showsTexts}
        scaled={setup.scale !== null || tuning.device.calibrated === true}
      />
      <Placement setup={setup} tool={tool} />
      {outcome?.places && (
        <div className="field-group">
          <Places tool={outcome} />
        </div>
      )}
      {form([
        ...fieldsWhere(isSetting, t('setup.params')),
        ...fieldsWhere((key) => GENERAL.includes(key), t('field.general')),
      ])}
    </>
  );
}
