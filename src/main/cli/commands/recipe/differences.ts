import type { Difference } from '../../../../shared/contract/library.ts';
import type { Phrase } from '../../../../shared/phrase.ts';
import { printTable } from '../../output.ts';

function cell(value: unknown, label: Phrase | undefined, unit: string | null): string {
  if (label) return label.text || '-';
  if (value === undefined || value === null) return '-';
  if (Array.isArray(value)) return value.join(', ') || '-';
  return unit ? `${value} ${unit}` : String(value);
}

function rowOf(difference: Difference): string[] {
  const { kind, device, label, summary, oldLabel, newLabel, unit } = difference;
  const values =
    kind === 'file'
      ? ['', '']
      : [cell(difference.old, oldLabel, unit), cell(difference.new, newLabel, unit)];
  return [device ?? '', (summary ?? label).text, ...values];
}

export function printDifferences(differences: Difference[], headings = ['FROM', 'TO']): void {
  printTable(['DEVICE', 'FIELD', ...headings], differences.map(rowOf));
}
