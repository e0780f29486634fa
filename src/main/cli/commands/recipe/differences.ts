import type { Difference } from '../../../../shared/contract/library.ts';
import { valueAt } from '../../../../shared/json.ts';
import { printTable } from '../../output.ts';

function cell(value: unknown, { kind, unit }: Difference): string {
  const variable = valueAt(value, ['__var']);
  if (value === undefined || value === null) return '-';
  if (variable !== undefined) return `variable ${variable}`;
  if (kind === 'file') return `sha256 ${String(value).slice(0, 8)}`;
  if (typeof value === 'object') return JSON.stringify(value);
  return unit ? `${value} ${unit}` : String(value);
}

export function printDifferences(differences: Difference[], headings = ['FROM', 'TO']): void {
  printTable(
    ['DEVICE', 'FIELD', ...headings],
    differences.map((one) => [
      one.device ?? '',
      one.title || `(${one.kind})`,
      cell(one.old, one),
      cell(one.new, one),
    ]),
  );
}
