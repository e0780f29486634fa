import { Emitter, StationError } from '../../../sdk.ts';
import {
  type CallDispatcher,
  type Caller,
  type Connections,
  HandshakeRefusal,
  hasRights,
  type InnerClient,
  innerClient,
  isLoopback,
  type Peer,
  plainAddress,
} from '../../../unstable.ts';
import type { Answer, Fields, MethodName, Question } from './bridge.ts';
import type { VisionSystem } from './vision-system.ts';

/** A method's `Error`. The specification leaves those below 0 to the product; -1 to -30 are the handshake's. */
const ERRORS: Record<string, number> = { conflict: -100, not_found: -101 };
const OTHER_ERROR = -199;

interface Parts {
  connections: Connections;
  dispatcher: CallDispatcher;
  system: VisionSystem;
  onError(error: StationError): void;
}

interface SignedIn {
  peer: Peer;
  token: string | undefined;
  heardAt: number;
}

/** The OPC UA sessions, each with the rights of its account as they are now. */
export class Clients {
  readonly changed = new Emitter();
  readonly #sessions = new Map<string, SignedIn>();
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The addresses of those heard from within this time. */
  heardWithin(milliseconds: number): string[] {
    const heard = [...this.#sessions.values()].filter(
      ({ heardAt }) => performance.now() - heardAt < milliseconds,
    );
    return [...new Set(heard.map(({ peer }) => peer.address ?? ''))];
  }

  answer(session: string, question: Question): Promise<Answer> {
    return question.kind === 'sign-in'
      ? this.#signIn(session, question)
      : this.#run(session, question.method, question.input);
  }

  /** Undefined if the session has lost its rights. A machine's sign-in lasts as long as it is heard from. */
  hear(session: string): Caller | undefined {
    const known = this.#sessions.get(session);
    try {
      const caller = known && this.#parts.connections.identify(known.peer, known.token);
      if (!known || !caller?.role) return undefined;
      known.heardAt = performance.now();
      caller.noteActivity();
      return caller;
    } catch {
      return undefined;
    }
  }

  forget(session: string): void {
    const caller = this.hear(session);
    if (caller?.token)
      this.#clientOf(caller)
        .call('session.signOut', {})
        .catch(() => undefined);
    this.#sessions.delete(session);
    this.changed.emit();
  }

  forgetAll(): void {
    for (const session of this.#sessions.keys()) this.forget(session);
  }

  #clientOf(caller: Caller): InnerClient {
    return innerClient(this.#parts.dispatcher, caller);
  }

  async #signIn(
    session: string,
    { address, credentials }: Extract<Question, { kind: 'sign-in' }>,
  ): Promise<Answer> {
    const peer = { via: 'opcua', local: isLoopback(address), address: plainAddress(address) };
    const caller = this.#parts.connections.identify(peer);
    if (
      credentials &&
      !(await this.#clientOf(caller)
        .call('session.signIn', credentials)
        .catch(() => undefined))
    )
      return null;
    if (!caller.role) return null;
    this.#sessions.set(session, {
      peer,
      token: caller.token ?? undefined,
      heardAt: performance.now(),
    });
    this.changed.emit();
    return {};
  }

  async #run(session: string, method: MethodName, input: Fields): Promise<Answer> {
    const caller = this.hear(session);
    if (!caller) return null;
    const client = this.#clientOf(caller);
    try {
      if (!method.startsWith('Get') && !hasRights(caller.role, 'operator')) {
        // The dispatcher refuses it, and so puts it into the audit trail.
        await client.call('links.note', { command: method });
      }
      return { ...(await this.#parts.system.methods[method](input, client)), Error: 0 };
    } catch (thrown) {
      const error = StationError.from(thrown);
      if (error.code === 'forbidden' || error.code === 'unauthorized') return null;
      this.#parts.onError(error);
      return {
        Error:
          thrown instanceof HandshakeRefusal ? -thrown.number : (ERRORS[error.code] ?? OTHER_ERROR),
      };
    }
  }
}
