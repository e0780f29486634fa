import type { AuditChange, AuditEntry } from '../../../shared/contract/audit.ts';
import { type Call, httpRouteOf } from '../../../shared/contract/call.ts';
import { type ErrorCode, phraseOfError, StationError } from '../../../shared/errors.ts';
import { valueAt } from '../../../shared/json.ts';
import { ifKeyed, type Phrase } from '../../../shared/phrase.ts';
import { token } from '../services/token.ts';
import type { Caller } from './caller.ts';

/** What a call did. It is kept for good and shown to engineers, so it must hold no secret. */
export interface AuditDetails {
  /** What it was done to, in the user's words. */
  target?: string;
  changes?: AuditChange[];
  message?: string;
  /** The message as a key with values. */
  messagePhrase?: Phrase | undefined;
  /** For what a machine does many times a minute: the first is recorded, and the others are counted. */
  routine?: boolean;
}

export type AuditEvent = AuditDetails &
  Pick<AuditEntry, 'action'> &
  Partial<Pick<AuditEntry, 'user' | 'role' | 'via' | 'address' | 'outcome'>>;

export interface Audit {
  /** The dispatcher records calls. This is for what the station does by itself. It never throws. */
  record(event: AuditEvent): void;
}

export const Audit = token<Audit>('Audit');

/** Knows the name of what an id in a call's path stands for. */
export type TargetNamer = (path: string, input: unknown) => string | undefined;

export const TargetNamer = token<TargetNamer>('TargetNamer');

/** A call's entry as far as it is known beforehand. The caller is as at the start. */
export function startEntry(name: string, call: Call, input: unknown, caller: Caller): AuditEvent {
  const { user, role, via, address } = caller;
  const target = (httpRouteOf(call).path.match(/(?<=\/:)\w+/g) ?? [])
    .map((field) => valueAt(input, [field]))
    .filter((value) => typeof value === 'string' || typeof value === 'number')
    .join(' / ');
  return { action: name, user, role, via, address, target };
}

const REFUSALS: ErrorCode[] = ['unauthorized', 'forbidden', 'throttled'];

/** How the entry of a request ends that was refused or has failed. */
export function failureOf(
  thrown: unknown,
): Pick<AuditEvent, 'outcome' | 'message' | 'messagePhrase'> {
  const words = phraseOfError(thrown);
  return {
    outcome: REFUSALS.includes(StationError.from(thrown).code) ? 'refused' : 'failed',
    message: words.text,
    messagePhrase: ifKeyed(words),
  };
}
