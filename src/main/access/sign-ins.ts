import type { Role } from '../../shared/contract/call.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import type { Audit } from '../core/calls/audit.ts';
import type { Caller, Peer } from '../core/calls/caller.ts';
import { token } from '../core/services/token.ts';
import { type AccountBook, hashOfToken, keyOf, newToken, type StoredAccount } from './accounts.ts';
import { hashPassword, matchesHash } from './passwords.ts';
import { Throttle } from './throttle.ts';

export interface Rights {
  user: string | null;
  role: Role | null;
}

interface SignIn {
  /** As it was at the sign-in. A new password ends the sign-in; a new role applies at once. */
  account: StoredAccount;
  peer: Peer;
  activeAt: number;
}

const MAX_SIGN_INS_OF_ACCOUNT = 100;
const IDLE_CHECK_MS = 1000;

/** Who is signed in. Sign-ins are kept in memory only, so a restart ends them. */
export class SignInBook {
  /** Fires when any token's rights may have changed. */
  readonly changed = new Emitter();
  /** By the token's hash, oldest first. */
  readonly #signIns = new Map<string, SignIn>();
  readonly #throttle = new Throttle();
  readonly #accounts: AccountBook;
  readonly #audit: Audit;
  readonly #idleMinutes: () => number;
  readonly #idleCheck: NodeJS.Timeout;

  constructor(accounts: AccountBook, audit: Audit, idleMinutes: () => number) {
    this.#accounts = accounts;
    this.#audit = audit;
    this.#idleMinutes = idleMinutes;
    this.#idleCheck = setInterval(() => this.#endIdle(), IDLE_CHECK_MS).unref();
    accounts.changed.on(() => {
      // Ended for good, since a restore may bring the account back as it was.
      for (const [hash, signIn] of this.#signIns) {
        if (!this.#accountOf(signIn)) this.#signIns.delete(hash);
      }
      this.changed.emit();
    });
  }

  /** Returns the sign-in's token. */
  async signIn(name: string, password: string, { via, local, address }: Peer): Promise<string> {
    const peer = { via, local, address };
    const account = await this.#verify(name, password, peer);
    const own = [...this.#signIns].filter(([, other]) => other.account.name === account.name);
    const value = newToken();
    this.#signIns.set(hashOfToken(value), { account, peer, activeAt: performance.now() });
    if (own[0] && own.length >= MAX_SIGN_INS_OF_ACCOUNT) this.#end(own[0][0]);
    return value;
  }

  signOut(value: string): void {
    this.#end(hashOfToken(value));
  }

  async changePassword(caller: Caller, current: string, password: string): Promise<void> {
    const signIn = this.#find(caller.token);
    if (!signIn)
      throw new StationError(
        'conflict',
        phrase('access.needs-account', 'Sign in with an account first.'),
      );
    const { name } = await this.#verify(signIn.account.name, current, caller);
    const passwordHash = await hashPassword(password);
    // A technician may have reset the password meanwhile, and that stands.
    if (!this.#accountOf(signIn))
      throw new StationError('unauthorized', phrase('access.sign-in-again', 'Sign in again.'));
    const before = signIn.account;
    signIn.account = { ...before, passwordHash };
    try {
      this.#accounts.update(name, { passwordHash });
    } catch (error) {
      signIn.account = before;
      throw error;
    }
  }

  /** Of a sign-in's token or an API token, if it is valid now. */
  rightsOf(value: string): Rights | undefined {
    const signIn = this.#find(value);
    const account = signIn && this.#accountOf(signIn);
    if (account) return { user: account.name, role: account.role };
    const apiToken = this.#accounts.findToken(hashOfToken(value));
    return apiToken && { user: `token:${apiToken.name}`, role: apiToken.role };
  }

  idleMinutesOf(value: string | null): number | null {
    const signIn = this.#find(value);
    return (signIn && this.#accountOf(signIn) && this.#idleMinutes()) || null;
  }

  noteActivity(value: string | null): void {
    const signIn = this.#find(value);
    if (signIn) signIn.activeAt = performance.now();
  }

  close(): void {
    clearInterval(this.#idleCheck);
  }

  async #verify(name: string, password: string, peer: Peer): Promise<StoredAccount> {
    const wasRight = this.#throttle.admit(peer.address ?? peer.via, keyOf(name));
    const account = this.#accounts.find(name);
    if (!(await matchesHash(password, account?.passwordHash)) || !account) {
      throw new StationError(
        'unauthorized',
        phrase('access.wrong-password', 'The name or the password is wrong.'),
      );
    }
    wasRight();
    return account;
  }

  #find(value: string | null): SignIn | undefined {
    return value === null ? undefined : this.#signIns.get(hashOfToken(value));
  }

  #accountOf({ account }: SignIn): StoredAccount | undefined {
    const now = this.#accounts.find(account.name);
    return now?.passwordHash === account.passwordHash ? now : undefined;
  }

  #end(hash: string): void {
    if (this.#signIns.delete(hash)) this.changed.emit();
  }

  #endIdle(): void {
    const minutes = this.#idleMinutes();
    for (const [hash, signIn] of this.#signIns) {
      if (minutes === 0 || performance.now() - signIn.activeAt < minutes * 60_000) continue;
      this.#end(hash);
      const account = this.#accountOf(signIn);
      if (!account) continue;
      const { name: user, role } = account;
      const message = `Idle for ${minutes} min`;
      const { via, address } = signIn.peer;
      this.#audit.record({ action: 'session.signOut', user, role, via, address, message });
    }
  }
}

export const SignIns = token<SignInBook>('SignIns');
