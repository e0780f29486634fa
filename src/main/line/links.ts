import type { Link } from '../../shared/contract/links.ts';
import { Emitter } from '../../shared/emitter.ts';
import type { Alarms } from '../alarms/board.ts';
import type { Log } from '../core/log.ts';
import { token } from '../core/services/token.ts';
import type { Inspections } from '../inspection/contract.ts';
import { HandshakeSession, type SessionRules } from './session.ts';

export interface LinkKind extends Pick<Link, 'name' | 'title'> {
  /** What to do while it is down. */
  advice: string;
}

/** A peer needs a moment to find a station that has just started. */
const FIRST_GRACE_MS = 10_000;

/** One link's state, as its extension reports it. It has an alarm while it is down. */
export class LinkReport {
  readonly #kind: LinkKind;
  readonly #board: LinkBoard;
  #grace: NodeJS.Timeout | undefined;
  #closed = false;
  link: Link;
  session: HandshakeSession | undefined;

  constructor(kind: LinkKind, board: LinkBoard) {
    this.#kind = kind;
    this.#board = board;
    const { name, title } = kind;
    this.link = {
      name,
      title,
      state: 'off',
      since: new Date().toISOString(),
      address: null,
      detail: '',
      counters: {},
    };
  }

  /** The first call turns it on. A repeat changes nothing. */
  set(state: 'up' | 'down', detail: string, address = this.link.address): void {
    const before = this.link;
    if (
      this.#closed ||
      (before.state === state && before.detail === detail && before.address === address)
    )
      return;
    const since = before.state === state ? before.since : new Date().toISOString();
    this.link = { ...before, state, since, detail, address };
    if (before.state !== state)
      this.#board.parts.log.info({ link: before.name, detail }, `The link is ${state}`);
    if (before.state === 'off')
      this.#grace = setTimeout(() => this.#endGrace(), FIRST_GRACE_MS).unref();
    if (state === 'up' || !this.#grace) this.#endGrace();
    this.#board.changed.emit();
  }

  count(counter: string, by = 1): void {
    const { counters } = this.link;
    counters[counter] = (counters[counter] ?? 0) + by;
    this.#board.changed.emit();
  }

  /** Begins the link's handshake, which ends with it. */
  handshake(rules: Omit<SessionRules, 'name'> = {}): HandshakeSession {
    const session = new HandshakeSession(
      { ...rules, name: this.link.name },
      this.#board.parts.inspections,
    );
    session.changed.on(() => this.#board.signalled.emit());
    session.faulted.on((error) => this.count(error));
    this.session = session;
    return session;
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#grace);
    this.session?.close();
  }

  #endGrace(): void {
    clearTimeout(this.#grace);
    this.#grace = undefined;
    const { alarms } = this.#board.parts;
    const { name, title, advice } = this.#kind;
    if (this.link.state === 'up') alarms.clear(`link ${name}`);
    else
      alarms.raise(`link ${name}`, {
        kind: 'link-down',
        priority: 'high',
        source: title,
        message: this.link.detail,
        advice,
      });
  }
}

/** The links to the plant. Each is listed from when its extension adds it, also while it is off. */
export class LinkBoard {
  readonly changed = new Emitter();
  readonly signalled = new Emitter();
  readonly parts: { alarms: Alarms; log: Log; inspections: Inspections };
  readonly #reports = new Map<string, LinkReport>();

  constructor(parts: LinkBoard['parts']) {
    this.parts = parts;
  }

  add(kind: LinkKind): LinkReport {
    const report = new LinkReport(kind, this);
    this.#reports.set(kind.name, report);
    this.changed.emit();
    return report;
  }

  list(): LinkReport[] {
    return [...this.#reports.values()].sort((a, b) => a.link.name.localeCompare(b.link.name));
  }
}

export const Links = token<LinkBoard>('Links');
