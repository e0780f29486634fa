import {
  type CallClient,
  Emitter,
  LineRefusal,
  type Links,
  plainAddress,
  StationError,
} from '../../../sdk.ts';
import type { Answer, Fields, MethodName, Question } from './bridge.ts';
import type { VisionSystem } from './vision-system.ts';

/** A method's `Error`. The specification leaves those below 0 to the product; -1 to -30 are the line's. */
const ERRORS: Record<string, number> = { conflict: -100, not_found: -101 };
const OTHER_ERROR = -199;

interface Parts {
  links: Links;
  system: VisionSystem;
  onError(error: StationError): void;
}

interface Session {
  signIn: NonNullable<Awaited<ReturnType<Links['signIn']>>>;
  address: string;
  heardAt: number;
}

/** The OPC UA sessions, each with the rights of its account as they are now. */
export class Clients {
  readonly changed = new Emitter();
  readonly #sessions = new Map<string, Session>();
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The addresses of those heard from within this time. */
  heardWithin(milliseconds: number): string[] {
    const heard = [...this.#sessions.values()].filter(
      ({ heardAt }) => performance.now() - heardAt < milliseconds,
    );
    return [...new Set(heard.map(({ address }) => address))];
  }

  answer(session: string, question: Question): Promise<Answer> {
    return question.kind === 'sign-in'
      ? this.#signIn(session, question)
      : this.#run(session, question.method, question.input);
  }

  /** Undefined if the session has lost its rights. A machine's sign-in lasts as long as it is heard from. */
  hear(session: string): CallClient | undefined {
    const known = this.#sessions.get(session);
    const client = known?.signIn.client();
    if (known && client) known.heardAt = performance.now();
    return client;
  }

  forget(session: string): void {
    this.#sessions.get(session)?.signIn.end();
    this.#sessions.delete(session);
    this.changed.emit();
  }

  forgetAll(): void {
    for (const session of this.#sessions.keys()) this.forget(session);
  }

  async #signIn(
    session: string,
    { address, credentials }: Extract<Question, { kind: 'sign-in' }>,
  ): Promise<Answer> {
    const signIn = await this.#parts.links.signIn({ via: 'opcua', address }, credentials);
    if (!signIn) return null;
    const heardAt = performance.now();
    this.#sessions.set(session, { signIn, address: plainAddress(address), heardAt });
    this.changed.emit();
    return {};
  }

  async #run(session: string, method: MethodName, input: Fields): Promise<Answer> {
    const client = this.hear(session);
    if (!client) return null;
    try {
      if (!method.startsWith('Get') && client.role === 'viewer') {
        // The station refuses it, and so puts it into the audit trail.
        await client.call('links.note', { command: method });
      }
      return { ...(await this.#parts.system.methods[method](input, client)), Error: 0 };
    } catch (thrown) {
      const error = StationError.from(thrown);
      if (error.code === 'forbidden' || error.code === 'unauthorized') return null;
      this.#parts.onError(error);
      if (error instanceof LineRefusal) return { Error: -error.number };
      return { Error: ERRORS[error.code] ?? OTHER_ERROR };
    }
  }
}
