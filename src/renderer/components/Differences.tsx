import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Difference } from '../../shared/contract/library.ts';
import { say } from '../language/say.ts';
import { useValueText } from '../language/values.ts';
import { Button } from './Button.tsx';

const AT_ONCE = 100;

/** Field by field, with titles and units. `sides` names the two columns of values. */
export function Differences({
  differences,
  sides,
}: {
  differences: Difference[];
  sides: [string, string];
}): ReactNode {
  const { t } = useTranslation();
  const [most, setMost] = useState(AT_ONCE);
  if (differences.length === 0) return <p className="differences-none soft">{t('compare.same')}</p>;

  return (
    <>
      <table className="table compact differences">
        <thead>
          <tr className="overline">
            <th>{t('compare.field')}</th>
            <th>{sides[0]}</th>
            <th>{sides[1]}</th>
          </tr>
        </thead>
        <tbody>
          {differences.slice(0, most).map((one, at) => (
            <Row key={at} difference={one} />
          ))}
        </tbody>
      </table>
      {differences.length > most && (
        <div className="table-footer">
          <Button onPress={() => setMost(most * 4)}>
            {t('compare.more', { count: differences.length - most })}
          </Button>
        </div>
      )}
    </>
  );
}

function Row({ difference }: { difference: Difference }): ReactNode {
  const { kind, device, label, summary, oldLabel, newLabel, unit } = difference;
  const valueText = useValueText();
  // A file's values are checksums, which tell a reader nothing.
  const hasValues = kind !== 'file';
  return (
    <tr>
      <th scope="row" colSpan={hasValues ? 1 : 3}>
        {say(summary ?? label)}
        {device !== null && <p className="caption">{device}</p>}
      </th>
      {hasValues && <td>{valueText(difference.old, oldLabel, unit) ?? '–'}</td>}
      {hasValues && <td>{valueText(difference.new, newLabel, unit) ?? '–'}</td>}
    </tr>
  );
}
