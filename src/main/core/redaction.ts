import type { AuditChange } from '../../shared/contract/audit.ts';
import { type Json, sameJson } from '../../shared/json.ts';
import { holdsPassword, MASK, maskWithin } from './config/masking.ts';
import type { Secrets } from './secrets.ts';
import { token } from './services/token.ts';

/** Takes the passwords out of what is kept for good or leaves the station. */
export class Redactor {
  readonly text: (text: string) => string;

  constructor(secrets: Pick<Secrets, 'redact'>) {
    this.text = (text) => secrets.redact(text);
  }

  /** Of anything that can be written as JSON. */
  value<T>(value: T): T {
    return maskWithin(JSON.parse(JSON.stringify(value)), this.text) as T;
  }

  /** Text by text, so that the line stays JSON. A power cut may have left half of one. */
  logLine(line: string): string {
    let fields: Json;
    try {
      fields = JSON.parse(line, (_, item) =>
        typeof item === 'number' && this.text(String(item)) !== String(item) ? MASK : item,
      );
    } catch {
      return this.text(line);
    }
    return JSON.stringify(maskWithin(fields, this.text));
  }

  change(change: AuditChange): AuditChange {
    const result = this.value(change);
    for (const side of ['old', 'new'] as const) {
      if (holdsPassword(change.field, change[side])) result[side] = MASK;
      // The words for a value repeat what it holds.
      if (!sameJson(result[side], change[side])) delete result[`${side}Label`];
    }
    return result;
  }
}

export type Redaction = Pick<Redactor, 'text' | 'value' | 'logLine' | 'change'>;

export const Redaction = token<Redaction>('Redaction');
