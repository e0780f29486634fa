import { type Alarm, type AlarmEvent, Priority } from '../../shared/contract/alarms.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { sameJson } from '../../shared/json.ts';
import { ifKeyed, type Phrase, phrase, phraseOf } from '../../shared/phrase.ts';
import type { Log } from '../core/log.ts';
import { token } from '../core/services/token.ts';
import type { StoreSchema } from '../core/store/schema.ts';
import type { StationStore } from '../core/store/store.ts';
import { type AlarmState, type AlarmStep, after, NORMAL, nameOf } from './states.ts';

export type Condition = Pick<Alarm, 'kind' | 'priority'> &
  Record<'message' | 'advice', string | Phrase> &
  Partial<Pick<Alarm, 'source' | 'deviceId'>>;

/** For whatever notices that something is wrong. Neither call throws, and a repeat costs nothing. */
export interface Alarms {
  raise(key: string, condition: Condition): void;
  clear(key: string): void;
  list(): Alarm[];
  readonly changed: Pick<Emitter, 'on'>;
}

export const Alarms = token<Alarms>('Alarms');

export const alarmSchema: StoreSchema = {
  owner: 'alarms',
  migrations: [
    `CREATE TABLE alarms (key TEXT PRIMARY KEY, entry TEXT NOT NULL) STRICT;
     CREATE TABLE alarm_events (
       id INTEGER PRIMARY KEY AUTOINCREMENT,
       time TEXT NOT NULL,
       key TEXT NOT NULL,
       event TEXT NOT NULL,
       priority TEXT NOT NULL,
       source TEXT,
       message TEXT NOT NULL,
       user TEXT
     ) STRICT;`,
    'ALTER TABLE alarm_events ADD COLUMN phrase TEXT;',
  ],
};

interface Entry {
  condition: Omit<Condition, 'message' | 'advice'> &
    Pick<Alarm, 'message' | 'messagePhrase' | 'advice' | 'advicePhrase'>;
  raised: string;
  state: AlarmState;
}

const EVENTS_KEPT = 20_000;
const MOST_UNSAVED = 1000;
/** An alarm from before the start that is not raised again within this time has cleared. */
const CONFIRM_MS = 30_000;
const URGENCY: Alarm['state'][] = ['unacknowledged', 'acknowledged', 'cleared', 'shelved'];

/** The alarms live in memory, so that they go on working when the disk is what is wrong. */
export class AlarmBoard implements Alarms {
  readonly changed = new Emitter();
  readonly #store: StationStore;
  readonly #log: Log;
  readonly #entries: Map<string, Entry>;
  readonly #unconfirmed: Set<string>;
  #unsaved: Omit<AlarmEvent, 'id'>[] = [];
  #saveIsDue = false;

  constructor(store: StationStore, log: Log) {
    this.#store = store;
    this.#log = log;
    const rows = store.sql<{ key: string; entry: string }>('SELECT * FROM alarms').all();
    this.#entries = new Map(rows.map(({ key, entry }) => [key, JSON.parse(entry)]));
    this.#unconfirmed = new Set(this.#entries.keys());
    store.recovered.on(() => this.#save());
  }

  /** Ends shelvings, and tries again what could not be saved. Returns the way to stop. */
  keepTime(): () => void {
    const started = performance.now();
    const timer = setInterval(() => {
      for (const [key, { state }] of this.#entries) {
        if ((state.shelvedUntil ?? Infinity) <= Date.now()) this.#step(key, { event: 'unshelved' });
      }
      if (performance.now() - started > CONFIRM_MS)
        for (const key of this.#unconfirmed) this.clear(key);
      if (this.#saveIsDue) this.#save();
    }, 1000).unref();
    return () => clearInterval(timer);
  }

  raise(key: string, given: Condition): void {
    const [messagePhrase, advicePhrase] = [ifKeyed(given.message), ifKeyed(given.advice)];
    const condition = {
      ...given,
      message: phraseOf(given.message).text,
      advice: phraseOf(given.advice).text,
      ...(messagePhrase && { messagePhrase }),
      ...(advicePhrase && { advicePhrase }),
    };
    this.#unconfirmed.delete(key);
    const entry = this.#entries.get(key) ?? { condition, raised: '', state: NORMAL };
    const isNews = !sameJson(entry.condition, condition);
    this.#entries.set(key, {
      ...entry,
      condition,
      ...(!entry.state.active && { raised: new Date().toISOString() }),
    });
    if (!this.#step(key, { event: 'raised' }) && isNews) this.changed.emit();
  }

  clear(key: string): void {
    this.#unconfirmed.delete(key);
    this.#step(key, { event: 'cleared' });
  }

  /** Returns the alarm's message. One that somebody else has just acknowledged is no error. */
  acknowledge(key: string, user: string | null): string | undefined {
    const message = this.#entries.get(key)?.condition.message;
    this.#step(key, { event: 'acknowledged' }, user);
    return message;
  }

  shelve(key: string, minutes: number, user: string | null): string {
    const entry = this.#entries.get(key);
    if (!entry)
      throw new StationError('not_found', phrase('alarms.gone', 'That alarm is no longer there.'));
    this.#step(
      key,
      minutes > 0
        ? { event: 'shelved', until: Date.now() + minutes * 60_000 }
        : { event: 'unshelved' },
      user,
    );
    return entry.condition.message;
  }

  list(): Alarm[] {
    const rank = ({ active, state, priority }: Alarm): number =>
      100 * Number(state === 'shelved') +
      30 * Number(!active) +
      5 * Priority.options.indexOf(priority) +
      URGENCY.indexOf(state);
    return [...this.#entries]
      .map(
        ([key, { condition, raised, state }]): Alarm => ({
          key,
          source: null,
          deviceId: null,
          ...condition,
          raised,
          active: state.active,
          state: nameOf(state) ?? 'cleared',
          shelvedUntil:
            state.shelvedUntil === null ? null : new Date(state.shelvedUntil).toISOString(),
        }),
      )
      .sort((a, b) => rank(a) - rank(b) || b.raised.localeCompare(a.raised));
  }

  history({
    before = Number.MAX_SAFE_INTEGER,
    limit,
  }: {
    before?: number | undefined;
    limit: number;
  }): AlarmEvent[] {
    return this.#store
      .sql<AlarmEvent & { phrase: string | null }>(
        'SELECT * FROM alarm_events WHERE id < ? ORDER BY id DESC LIMIT ?',
      )
      .all(before, limit)
      .map(({ phrase: stored, ...event }) => ({
        ...event,
        ...(stored && { messagePhrase: JSON.parse(stored) }),
      }));
  }

  #step(key: string, step: AlarmStep, user: string | null = null): boolean {
    const entry = this.#entries.get(key);
    const state = entry && after(entry.state, step);
    if (!entry || !state) return false;
    if (nameOf(state)) entry.state = state;
    else this.#entries.delete(key);
    const { priority, source = null, message, messagePhrase } = entry.condition;
    const event = {
      time: new Date().toISOString(),
      key,
      event: step.event,
      priority,
      source,
      message,
      messagePhrase,
      user,
    };
    this.#unsaved = [...this.#unsaved, event].slice(-MOST_UNSAVED);
    this.#save();
    this.changed.emit();
    return true;
  }

  #save(): void {
    const store = this.#store;
    try {
      store.transaction(() => {
        store.sql('DELETE FROM alarms').run();
        for (const [key, entry] of this.#entries)
          store.sql('INSERT INTO alarms VALUES (?, ?)').run(key, JSON.stringify(entry));
        const insert = store.sql(
          'INSERT INTO alarm_events VALUES (NULL, @time, @key, @event, @priority, @source, @message, @user, @phrase)',
        );
        for (const { messagePhrase, ...event } of this.#unsaved)
          insert.run({ ...event, phrase: messagePhrase ? JSON.stringify(messagePhrase) : null });
        store
          .sql('DELETE FROM alarm_events WHERE id <= (SELECT max(id) FROM alarm_events) - ?')
          .run(EVENTS_KEPT);
      });
      this.#unsaved = [];
      this.#saveIsDue = false;
    } catch (err) {
      if (!this.#saveIsDue) this.#log.error({ err }, 'The alarms could not be saved');
      this.#saveIsDue = true;
    }
  }
}
