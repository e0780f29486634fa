import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Field } from '../../../../form/fields.ts';
import { Reads } from '../../../../results/Reads.tsx';
import { DeviceForm } from '../../DeviceForm.tsx';
import { Inputs } from '../Inputs.tsx';
import type { ToolProps } from '../setup.ts';
import { SourceChoice } from './SourceChoice.tsx';
import { placeholdersIn } from './sources.ts';
import './text.css';

const DATE_KEYS = ['date_format', 'date_months', 'date_days', 'date_grace_minutes'];
export const EXPECTATION_KEYS = ['expect', ...DATE_KEYS, 'spaces_count'];

/** What was read above what is expected, and only those params that the chosen source needs. */
export function TextEditor({ fields, ...props }: ToolProps & { fields: Field[] }): ReactNode {
  const { t } = useTranslation();
  const { setup, tool } = props;
  const expect = setup.shown('tools', tool.id, 'expect');
  const used = placeholdersIn(expect);
  const hasInput = used.includes('input') || setup.shown('tools', tool.id, 'input') !== undefined;
  const form = (...keys: string[]): ReactNode => {
    const own = fields.filter(({ path }) => keys.includes(path[2] ?? ''));
    // A field that is emptied must fail the parts, and not end the comparison.
    const shown = own.map((field) => ({ ...field, required: field.path[2] === 'expect' }));
    return <DeviceForm tuning={setup.tuning} fields={shown} />;
  };
  return (
    <>
      <div className="field-group print-comparison">
        <h3 className="overline">{t('print.title')}</h3>
        {tool.outcome && <Reads tool={tool.outcome} />}
        <SourceChoice {...props} />
      </div>
      {hasInput && <Inputs {...props} />}
      {expect !== undefined &&
        form('expect', ...(used.includes('date') ? DATE_KEYS : []), 'spaces_count')}
    </>
  );
}
