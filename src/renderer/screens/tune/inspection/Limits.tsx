import { ChevronDown, CircleX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import { valueAt } from '../../../../shared/json.ts';
import type { Field } from '../../../form/fields.ts';
import { valueIn } from '../../../form/values.ts';
import { say } from '../../../language/say.ts';
import { ShownPlace } from '../../../results/Places.tsx';
import { Reads } from '../../../results/Reads.tsx';
import { useReadings } from '../../../results/readings.ts';
import { DeviceForm } from '../DeviceForm.tsx';
import type { Tuning } from '../tuning.ts';
import { OutputChoice, sentOf } from './Outputs.tsx';
import type { Tool } from './setup.ts';
import { hasLimits, isMeasured } from './stale-limits.ts';

interface Props {
  tuning: Tuning;
  tool: Tool;
  fields: Field[];
  /** Whether lengths are in millimetres. */
  scaled: boolean;
  showsReads: boolean;
}

/** Each measurement with its value in the held image. A tap opens its limits. */
export function Limits({ tuning, tool, fields, scaled, showsReads }: Props): ReactNode {
  const { id, info, outcome } = tool;
  const { t } = useTranslation();
  const readings = useReadings();
  const [open, setOpen] = useState<string | null>(null);
  const length = scaled ? 'mm' : 'px';
  const units: Record<string, string> = { length, area: `${length}²` };
  const hasValues = outcome?.measurements.some(({ value }) => value !== null);

  const entry = valueAt(tuning.device.params, ['tools', id]);

  const rows = info?.measurements.map((measurement) => {
    const { name, title, unit: kind } = measurement;
    const measured = outcome?.measurements.find((other) => other.name === name);
    const isOffered = hasValues ? measured !== undefined : isMeasured(measurement, info, entry);
    // One that is not measured stays for as long as there is something to take off it.
    const isInUse = hasLimits(measurement, info, entry) || sentOf(tuning, id, name).length > 0;
    if (!isOffered && !isInUse && open !== name) return null;
    const unit = units[kind ?? ''] ?? kind ?? '';
    const pair = fields
      .filter(({ path }) => path[2] === 'limits' && path[3] === name)
      .map((field) => ({ ...field, unit, group: undefined }));
    const [min = null, max = null] = pair
      .map((field) => valueIn(tuning.device.params, field))
      .map((value) => (typeof value === 'number' ? value : null));
    return (
      <div key={name} className="fold" data-pass={measured?.pass}>
        <Button aria-expanded={open === name} onPress={() => setOpen(open === name ? null : name)}>
          <span className="spread">
            {say(title)}
            <span className="caption">
              {readings.limits(measured ?? { min, max, unit }) || t('setup.noLimits')}
            </span>
          </span>
          {measured?.pass === false && <CircleX role="img" aria-label={t('results.fail')} />}
          <strong className="perishable">
            {readings.value(measured ?? { value: null, unit })}
          </strong>
          <ChevronDown />
        </Button>
        {open === name && <DeviceForm tuning={tuning} fields={pair} />}
        {open === name && <OutputChoice tuning={tuning} tool={tool} output={name} />}
      </div>
    );
  });
  return (
    <div className="field-group">
      <h3 className="overline">{t('setup.measurements')}</h3>
      {outcome && <ShownPlace tool={outcome} />}
      {outcome && showsReads && <Reads tool={outcome} />}
      {rows}
    </div>
  );
}
