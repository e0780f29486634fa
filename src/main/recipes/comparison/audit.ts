import type { AuditChange } from '../../../shared/contract/audit.ts';
import type { Difference } from '../../../shared/contract/library.ts';
import { within } from './words.ts';

function fieldOf({ kind, device, field }: Difference): string {
  if (device === null) return kind;
  if (kind === 'name') return `${device} (name)`;
  if (kind === 'file') return `${device}/${field}`;
  return [device, field].filter(Boolean).join('.');
}

/** Puts the name of a device or a recipe before a change's words. */
function wordedWithin(name: string, change: AuditChange): AuditChange {
  const { label, summary } = change;
  if (summary) return { ...change, summary: within(name, summary) };
  return label ? { ...change, label: within(name, label) } : change;
}

/** A difference as the audit trail keeps it. */
export function auditChangeOf(difference: Difference): AuditChange {
  const { kind, device, old, new: now, unit, label, oldLabel, newLabel, summary } = difference;
  const words = summary ? { summary } : { label, oldLabel, newLabel, unit: unit ?? undefined };
  const change = { field: fieldOf(difference), old, new: now, ...words };
  const namesItsDevice = kind === 'device' && summary !== undefined;
  return device === null || namesItsDevice ? change : wordedWithin(device, change);
}

/** For an entry that speaks of several recipes. */
export function inRecipe(title: string, change: AuditChange): AuditChange {
  return { ...wordedWithin(title, change), field: `${title}: ${change.field}` };
}
