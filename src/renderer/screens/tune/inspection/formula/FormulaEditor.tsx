import { Pencil } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Button } from '../../../../components/Button.tsx';
import type { Field } from '../../../../form/fields.ts';
import { DeviceForm } from '../../DeviceForm.tsx';
import type { ToolProps } from '../setup.ts';
import { FormulaDialog } from './FormulaDialog.tsx';
import { shownFormula } from './names.ts';
import './formula.css';

/** The formula by its tools' names. It is edited in a dialog, so that the line never runs half of one. */
export function FormulaEditor({ fields, ...props }: ToolProps & { fields: Field[] }): ReactNode {
  const { t } = useTranslation();
  const { setup, tool } = props;
  const [editing, setEditing] = useState(false);
  const stored = setup.shown('tools', tool.id, 'formula') ?? '';
  // The whole formula is bound to a variable, which the usual fields can show.
  if (typeof stored !== 'string') return <DeviceForm tuning={setup.tuning} fields={fields} />;
  const shown = shownFormula(setup.tools, stored);
  return (
    <div className="tool-region">
      {shown ? (
        <p className="formula-text">{shown}</p>
      ) : (
        <p className="caption">{t('formula.hint')}</p>
      )}
      <Button
        look={shown ? 'plain' : 'primary'}
        icon={Pencil}
        disabledBecause={setup.whyNot}
        onPress={() => setEditing(true)}
      >
        {t('formula.edit')}
      </Button>
      {editing && <FormulaDialog {...props} initial={shown} onClose={() => setEditing(false)} />}
    </div>
  );
}
