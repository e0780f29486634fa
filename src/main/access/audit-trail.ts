import { setImmediate as nextTurn } from 'node:timers/promises';
import type { AuditEntry, AuditFilter } from '../../shared/contract/audit.ts';
import { Emitter } from '../../shared/emitter.ts';
import { phraseOfError } from '../../shared/errors.ts';
import { ifKeyed, masked, phrase } from '../../shared/phrase.ts';
import type { Audit, AuditEvent } from '../core/calls/audit.ts';
import type { NoticeBoard } from '../core/notices.ts';
import type { Redaction } from '../core/redaction.ts';
import { token } from '../core/services/token.ts';
import type { StationStore } from '../core/store/store.ts';
import type { Translations } from '../core/translations.ts';
import { fold, shownWordsIn } from './audit-search.ts';

type NewEntry = Omit<AuditEntry, 'id'>;
type Row = Omit<AuditEntry, 'changes' | 'messagePhrase'> & {
  changes: string;
  words: string;
  phrase: string | null;
};
type Page = { before?: number | undefined; limit: number; signal?: AbortSignal };

/** Anyone can be refused, so refusals must not be able to fill the disk. */
const REFUSALS_A_MINUTE = 60;
const MAX_TEXT_LENGTH = 2000;
/** Entries wait in memory while the disk refuses them. */
const MAX_UNWRITTEN = 10_000;
const SEARCHED_AT_ONCE = 200;

function entryIn({ phrase: stored, words: _, changes, ...row }: Row): AuditEntry {
  return {
    ...row,
    changes: JSON.parse(changes),
    ...(stored && { messagePhrase: JSON.parse(stored) }),
  };
}

function wordsOf(entry: NewEntry): string {
  const { user, role, via, address, action, target, outcome, message, changes } = entry;
  const values = changes.flatMap((change) => [change.field, change.old, change.new]);
  const words = [user, role, via, address, action, target, outcome, message, ...values].map(
    (value) => (typeof value === 'string' ? value : JSON.stringify(value ?? undefined)),
  );
  return fold(words.join(' '));
}

/** The append-only record of who did what. */
export class AuditTrail implements Audit {
  readonly appended = new Emitter();
  readonly #store: StationStore;
  readonly #notices: NoticeBoard;
  readonly #redaction: Redaction;
  readonly #translations: Translations;
  /** This minute's, by origin. */
  readonly #refusals = new Map<string, number>();
  /** This minute's repeats of routine events, with the last of each. */
  readonly #routines = new Map<string, { count: number; last: AuditEvent }>();
  readonly #minutes: NodeJS.Timeout;
  #unwritten: NewEntry[] = [];
  #lost = 0;

  constructor(
    store: StationStore,
    notices: NoticeBoard,
    redaction: Redaction,
    translations: Translations,
  ) {
    this.#translations = translations;
    this.#store = store;
    this.#notices = notices;
    this.#redaction = redaction;
    this.#minutes = setInterval(() => this.#endMinute(), 60_000).unref();
  }

  record(event: AuditEvent): void {
    if (event.outcome === 'refused' || (event.outcome === 'failed' && !event.role)) {
      const origin = event.address ?? event.via ?? '';
      const count = (this.#refusals.get(origin) ?? 0) + 1;
      this.#refusals.set(origin, count);
      if (count > REFUSALS_A_MINUTE) return;
    }
    if (event.routine) {
      const key = [event.action, event.via, event.address, event.user, event.outcome].join();
      const count = (this.#routines.get(key)?.count ?? -1) + 1;
      this.#routines.set(key, { count, last: event });
      if (count > 0) return;
    }
    if (this.#unwritten.length < MAX_UNWRITTEN) this.#unwritten.push(this.#entryOf(event));
    else this.#lost++;
    this.#write();
  }

  /** Newest first. A search goes page by page, so that the cameras keep their turns. */
  async list(filter: AuditFilter, { before, limit, signal }: Page): Promise<AuditEntry[]> {
    const wanted = fold(filter.search).match(/\S+/g) ?? [];
    if (wanted.length === 0)
      return this.#rows(filter, before, limit).map((row) => this.#masked(entryIn(row)));
    const { language = 'en' } = filter;
    const shownWords = shownWordsIn(language, await this.#translations.get(language));
    const matches = (entry: AuditEntry, words: string): boolean => {
      const lacking = wanted.filter((word) => !words.includes(word));
      const shown = lacking.length > 0 ? shownWords(entry) : '';
      return lacking.every((word) => shown.includes(word));
    };
    const matchIn = (row: Row): AuditEntry[] => {
      const stored = entryIn(row);
      if (!matches(stored, row.words)) return [];
      // A search must not tell what the masks hide.
      const entry = this.#masked(stored);
      return matches(entry, wordsOf(entry)) ? [entry] : [];
    };
    const found: AuditEntry[] = [];
    for (let next = before; ; await nextTurn(undefined, { signal })) {
      const rows = this.#rows(filter, next, SEARCHED_AT_ONCE);
      found.push(...rows.flatMap(matchIn));
      if (found.length >= limit || rows.length < SEARCHED_AT_ONCE) return found.slice(0, limit);
      next = rows.at(-1)?.id;
    }
  }

  close(): void {
    clearInterval(this.#minutes);
    this.#endMinute();
  }

  #rows({ from, to, outcome }: AuditFilter, before: number | undefined, limit: number): Row[] {
    const query = this.#store.sql<Row>(
      `SELECT * FROM audit
       WHERE id < @before AND time >= @from AND time <= @to AND outcome = coalesce(@outcome, outcome)
       ORDER BY id DESC LIMIT @limit`,
    );
    return query.all({
      before: before ?? Number.MAX_SAFE_INTEGER,
      limit,
      from: from ? new Date(from).toISOString() : '0',
      to: to ? new Date(to).toISOString() : 'Z',
      outcome: outcome ?? null,
    });
  }

  /** An entry may be older than the knowledge that something in it is a password. */
  #masked(entry: AuditEntry): AuditEntry {
    const { text } = this.#redaction;
    return {
      ...entry,
      target: text(entry.target),
      changes: entry.changes.map((change) => this.#redaction.change(change)),
      message: text(entry.message),
      ...(entry.messagePhrase && { messagePhrase: masked(entry.messagePhrase, text) }),
    };
  }

  #entryOf(event: AuditEvent): NewEntry {
    const text = (given = ''): string => this.#redaction.text(given).slice(0, MAX_TEXT_LENGTH);
    const message = text(event.message);
    const keyed = event.messagePhrase && ifKeyed(masked(event.messagePhrase, this.#redaction.text));
    return {
      time: new Date().toISOString(),
      user: event.user ?? null,
      role: event.role ?? null,
      via: event.via ?? 'station',
      address: event.address ?? null,
      action: event.action,
      target: text(event.target),
      changes: (event.changes ?? []).map((change) => this.#redaction.change(change)),
      outcome: event.outcome ?? 'done',
      message,
      // A message that was cut short or added to is no longer that phrase.
      messagePhrase: keyed?.text === message ? keyed : undefined,
    };
  }

  #endMinute(): void {
    for (const [origin, count] of this.#refusals) {
      if (count <= REFUSALS_A_MINUTE) continue;
      const message = `${count - REFUSALS_A_MINUTE} more refusals within a minute were only counted.`;
      const summary = { action: 'audit.omit', target: origin, message };
      this.#unwritten.push(this.#entryOf({ ...summary, outcome: 'refused' }));
    }
    this.#refusals.clear();
    for (const [key, { count, last }] of this.#routines) {
      const message = `${count} more within a minute, of which this is the last. ${last.message ?? ''}`;
      if (count > 0) this.#unwritten.push(this.#entryOf({ ...last, message: message.trim() }));
      if (count > 0) this.#routines.set(key, { count: 0, last });
      else this.#routines.delete(key);
    }
    this.#write();
  }

  #write(): void {
    if (this.#unwritten.length === 0) return;
    try {
      this.#store.transaction(() => {
        for (const entry of this.#unwritten) this.#insert(entry);
        if (this.#lost === 0) return;
        const message = `${this.#lost} entries were lost while the disk refused them.`;
        this.#insert(this.#entryOf({ action: 'audit.omit', outcome: 'failed', message }));
      });
    } catch (error) {
      this.#notices.raise(
        'audit',
        'error',
        phrase('audit.not-written', 'The audit trail cannot be written. {cause}', {
          cause: phraseOfError(error),
        }),
      );
      return;
    }
    this.#unwritten = [];
    this.#lost = 0;
    this.#notices.clear('audit');
    this.appended.emit();
  }

  #insert(entry: NewEntry): void {
    const { time, changes, messagePhrase, ...texts } = entry;
    this.#store
      .sql(
        `INSERT INTO audit VALUES (NULL, @time, @user, @role, @via, @address, @action, @target,
                                   @changes, @outcome, @message, @words, @phrase)`,
      )
      .run({
        time,
        ...texts,
        changes: JSON.stringify(changes),
        words: wordsOf(entry),
        phrase: messagePhrase ? JSON.stringify(messagePhrase) : null,
      });
  }
}

export const Trail = token<AuditTrail>('AuditTrail');
