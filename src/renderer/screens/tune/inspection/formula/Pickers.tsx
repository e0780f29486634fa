import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';
import { useTranslation } from 'react-i18next';
import type { FunctionName } from '../../../../../shared/formula/operations.ts';
import { referenceText } from '../../../../../shared/references.ts';
import { SourceList } from '../SourceList.tsx';
import type { ToolProps } from '../setup.ts';
import { sourcesFor } from '../sources.ts';
import type { Caret } from './caret.ts';
import { shownName, VARIABLE_SIGN } from './names.ts';
import type { Variables } from './preview.ts';

/** What goes into each function's brackets, with the most used functions first. */
const ARGUMENTS: Record<FunctionName, string> = {
  abs: 'x',
  min: '…',
  max: '…',
  mean: '…',
  sum: '…',
  range: '…',
  count: '…',
  all: '…',
  any: '…',
  between: 'x, a, b',
  if: 'x, a, b',
  not: 'x',
  round: 'x, n',
  floor: 'x',
  ceil: 'x',
  sqrt: 'x',
  pow: 'x, y',
  hypot: 'x, y',
  contains: 'a, b',
  starts_with: 'a, b',
  ends_with: 'a, b',
  substring: 'a, i, n',
  length: 'a',
  upper: 'a',
  trim: 'a',
  number: 'a',
  text: 'x',
  sin: 'x',
  cos: 'x',
  tan: 'x',
  asin: 'x',
  acos: 'x',
  atan: 'x',
  atan2: 'y, x',
};

export function FunctionPicker({ caret }: { caret: Caret }): ReactNode {
  const { t } = useTranslation();
  return (
    <div className="options formula-picker">
      {(Object.keys(ARGUMENTS) as FunctionName[]).map((name) => (
        <Button key={name} className="option" onPress={() => caret.insert(`${name}(`, ')')}>
          <strong>{`${name}(${ARGUMENTS[name]})`}</strong>
          <span className="caption">{t(`formula.functions.${name}`)}</span>
        </Button>
      ))}
    </div>
  );
}

/** The earlier tools' measurements and texts, and then the variables. */
export function NamePicker({
  caret,
  variables,
  ...props
}: ToolProps & { caret: Caret; variables: Variables }): ReactNode {
  const insert = (name: string): void => caret.insert(`{${name}}`);
  return (
    <div className="options formula-picker">
      <SourceList
        sources={sourcesFor(props, ['number', 'text'])}
        chosen={[]}
        onPick={(reference) => insert(shownName(props.setup.tools, referenceText(reference)))}
      />
      {[...variables].map(([name, { value }]) => (
        <Button key={name} className="option" onPress={() => insert(VARIABLE_SIGN + name)}>
          <span>{VARIABLE_SIGN + name}</span>
          <span className="caption clipped">{value}</span>
        </Button>
      ))}
    </div>
  );
}
