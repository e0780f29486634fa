import { z } from 'zod';
import { Phrase } from '../phrase.ts';
import { call } from './call.ts';
import { LanguageCode } from './languages.ts';

/** A side that is left out did not exist, or held its default. */
export const AuditChange = z.object({
  field: z.string(),
  old: z.unknown().optional(),
  new: z.unknown().optional(),
  /** The field as a screen names it. */
  label: Phrase.optional(),
  unit: z.string().optional(),
  /** How a value reads that is no plain number or text. */
  oldLabel: Phrase.optional(),
  newLabel: Phrase.optional(),
  /** Is shown in place of the field and its values, such as `Bore 6 removed`. */
  summary: Phrase.optional(),
});
export type AuditChange = z.infer<typeof AuditChange>;

const AuditOutcome = z.enum(['done', 'refused', 'failed']);

export const AuditEntry = z.object({
  /** Rises with each entry. */
  id: z.int(),
  time: z.string(),
  user: z.string().nullable(),
  role: z.string().nullable(),
  /** `window`, `web`, `cli`, a link's name, or `station` for what the station did by itself. */
  via: z.string(),
  address: z.string().nullable(),
  /** The call's name, such as `recipes.activate`. */
  action: z.string(),
  /** What it was done to, in the user's words. */
  target: z.string(),
  changes: z.array(AuditChange),
  /** `refused`: for lack of rights. */
  outcome: AuditOutcome,
  /** The error, or the user's note. */
  message: z.string(),
  messagePhrase: Phrase.optional(),
});
export type AuditEntry = z.infer<typeof AuditEntry>;

const Time = z.iso.datetime({ offset: true });

export const AuditFilter = z.strictObject({
  /** Words that must all occur in the entry, as it is stored or as it is shown, whatever their case. */
  search: z.string().max(200).default(''),
  /** The language that it is shown in. English unless given. */
  language: LanguageCode.optional(),
  outcome: AuditOutcome.optional(),
  from: Time.optional(),
  to: Time.optional(),
});
export type AuditFilter = z.infer<typeof AuditFilter>;

export const auditCalls = {
  'audit.list': call({
    summary: 'Search the audit trail, newest first. `before` takes an id and gives the next page',
    role: 'engineer',
    http: 'GET /api/v1/audit',
    input: AuditFilter.extend({
      before: z.int().optional(),
      limit: z.int().min(1).max(1000).default(100),
    }),
    output: z.object({ entries: z.array(AuditEntry), more: z.boolean() }),
  }),
  'audit.export': call({
    summary: 'Export the audit trail as CSV, newest first, with one row for each changed field',
    role: 'engineer',
    http: 'GET /api/v1/audit/export',
    input: AuditFilter,
    output: z.string(),
    produces: 'text/csv; charset=utf-8',
  }),
};
