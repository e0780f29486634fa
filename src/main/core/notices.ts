import type { Notice } from '../../shared/contract/status.ts';
import { Emitter } from '../../shared/emitter.ts';
import { ifKeyed, masked, type Phrase, phraseOf } from '../../shared/phrase.ts';
import type { Log } from './log.ts';
import { token } from './services/token.ts';

/** What is wrong with the station right now. Whoever raises a notice clears it. */
export class NoticeBoard {
  readonly changed = new Emitter();
  readonly #notices = new Map<string, Notice>();
  readonly #log: Log;
  readonly #redact: (text: string) => string;

  constructor(log: Log, redact = (text: string): string => text) {
    this.#log = log;
    this.#redact = redact;
  }

  raise(id: string, severity: Notice['severity'], given: string | Phrase): void {
    const words = masked(phraseOf(given), this.#redact);
    const message = words.text;
    const earlier = this.#notices.get(id);
    if (earlier?.message === message && earlier.severity === severity) return;
    this.#notices.set(id, {
      id,
      severity,
      message,
      messagePhrase: ifKeyed(words),
      since: new Date().toISOString(),
    });
    this.#log[severity === 'error' ? 'error' : 'warn']({ notice: id }, message);
    this.changed.emit();
  }

  clear(id: string): void {
    if (this.#notices.delete(id)) this.changed.emit();
  }

  list(): Notice[] {
    return [...this.#notices.values()].sort(
      (a, b) => a.severity.localeCompare(b.severity) || b.since.localeCompare(a.since),
    );
  }
}

export const Notices = token<NoticeBoard>('Notices');
