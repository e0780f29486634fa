import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Note } from '../../../components/Note.tsx';
import { Segments } from '../../../components/Segments.tsx';
import { DeviceForm } from '../DeviceForm.tsx';
import type { Tuning } from '../tuning.ts';
import { OrphanedOutputs, OutputList } from './Outputs.tsx';
import { ScaleForm } from './ScaleForm.tsx';
import { useSetup } from './setup.ts';
import { ToolForm } from './ToolForm.tsx';
import { ToolHeading } from './ToolHeading.tsx';
import { ToolList } from './ToolList.tsx';
import './inspection.css';

const PARTS = ['tools', 'scale', 'settings'] as const;

export function InspectionSettings({ tuning }: { tuning: Tuning }): ReactNode {
  const { t } = useTranslation();
  const setup = useSetup(tuning);
  const { chosen, refusal, may } = setup;
  const { part } = tuning.focus;
  const general = tuning.fields.filter(({ path }) => path.length === 1 && path[0] !== 'outputs');
  return (
    <>
      {chosen ? (
        <ToolHeading setup={setup} tool={chosen} />
      ) : (
        <div className="settings-parts">
          <Segments
            label={t('setup.parts')}
            value={part}
            options={PARTS.map((name) => [name, t(`setup.tabs.${name}`)])}
            onChange={(next) => tuning.setFocus({ part: next })}
          />
        </div>
      )}
      {refusal && <Note tone="error">{refusal}</Note>}
      <div key={chosen?.id ?? part} className="scrolling" tabIndex={may ? undefined : 0}>
        {chosen && <ToolForm setup={setup} tool={chosen} />}
        {!chosen && part !== 'scale' && <OrphanedOutputs setup={setup} />}
        {!chosen && part === 'tools' && <ToolList setup={setup} />}
        {part === 'scale' && <ScaleForm setup={setup} />}
        {part === 'settings' && <DeviceForm tuning={tuning} fields={general} />}
        {part === 'settings' && <OutputList setup={setup} />}
      </div>
    </>
  );
}
