import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import type { Difference } from '../../shared/contract/library.ts';
import { valueAt } from '../../shared/json.ts';
import { useWatch } from '../connection/watch.ts';
import { useFormat } from '../language/format.ts';
import { say } from '../language/say.ts';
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
  const format = useFormat();
  const types = useWatch('devices.types', {}).value;
  const [most, setMost] = useState(AT_ONCE);
  if (differences.length === 0) return <p className="differences-none soft">{t('compare.same')}</p>;

  const shown = (value: unknown, { kind, unit }: Difference): string => {
    const name = valueAt(value, ['__var']);
    if (value === undefined || value === null || value === '') return '–';
    if (typeof name === 'string') return t('field.variable', { name });
    if (kind === 'file') return t('compare.content', { mark: String(value).slice(0, 6) });
    if (kind === 'device')
      return say(types?.find(({ type }) => type === value)?.title) ?? String(value);
    if (typeof value === 'boolean') return t(value ? 'field.on' : 'field.off');
    if (typeof value === 'number' && kind === 'param')
      return format.quantity(value, say(unit ?? undefined));
    if (Array.isArray(value) && kind !== 'param') return value.join(', ') || '–';
    return typeof value === 'object' ? JSON.stringify(value) : String(value);
  };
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
            <tr key={at}>
              <th scope="row">
                {say(one.title) || t(`compare.kinds.${one.kind}`)}
                {one.device !== null && <p className="caption">{one.device}</p>}
              </th>
              <td>{shown(one.old, one)}</td>
              <td>{shown(one.new, one)}</td>
            </tr>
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
