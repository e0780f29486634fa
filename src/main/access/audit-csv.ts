import { setImmediate as nextTurn } from 'node:timers/promises';
import type { AuditEntry, AuditFilter } from '../../shared/contract/audit.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { type Cell, toCsv } from '../core/files/csv.ts';
import type { AuditTrail } from './audit-trail.ts';

const HEADINGS = 'id time user role via address action target field old new outcome message';
const PAGE = 500;
/** Well within what a connection may hold unread. */
const MAX_MIB = 32;

function cellOf(value: unknown): Cell {
  return typeof value === 'string' || typeof value === 'number' ? value : JSON.stringify(value);
}

function rowsOf(entry: AuditEntry): Cell[][] {
  const { id, time, user, role, via, address, action, target, changes, outcome, message } = entry;
  const edits = changes.map((change) => [change.field, cellOf(change.old), cellOf(change.new)]);
  return (edits.length > 0 ? edits : [[null, null, null]]).map((edit) => [
    id,
    time,
    user,
    role,
    via,
    address,
    action,
    target,
    ...edit,
    outcome,
    message,
  ]);
}

/** Goes page by page, so that the cameras keep their turns. */
export async function auditCsv(trail: AuditTrail, filter: AuditFilter): Promise<string> {
  let csv = toCsv([HEADINGS.split(' ')]);
  for (let before: number | undefined; ; await nextTurn()) {
    const entries = await trail.list(filter, { before, limit: PAGE });
    csv += toCsv(entries.flatMap(rowsOf), { continued: true });
    if (csv.length > MAX_MIB * 2 ** 20) {
      const text = phrase(
        'audit.export-too-large',
        'The export would exceed {limit} MiB. Choose a shorter time.',
        { limit: MAX_MIB },
      );
      throw new StationError('too_large', text);
    }
    if (entries.length < PAGE) return csv;
    before = entries.at(-1)?.id;
  }
}
