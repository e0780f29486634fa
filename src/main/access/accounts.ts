import { createHash, randomBytes } from 'node:crypto';
import type { Account, ApiToken } from '../../shared/contract/access.ts';
import type { Role } from '../../shared/contract/call.ts';
import { Emitter } from '../../shared/emitter.ts';
import { StationError } from '../../shared/errors.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
import { token } from '../core/services/token.ts';
import type { StationStore } from '../core/store/store.ts';

export interface StoredAccount extends Account {
  passwordHash: string;
}

export const keyOf = (name: string): string => name.trim().normalize('NFKC').toLowerCase();

/** The prefix lets a scanner for leaked secrets recognise one. */
export const newToken = (): string => `slt_${randomBytes(32).toString('base64url')}`;

/** A token is random and long, so a fast hash is enough. */
export const hashOfToken = (value: string): string =>
  createHash('sha256').update(value).digest('hex');

const ACCOUNT = 'SELECT name, role, created, password_hash AS passwordHash FROM accounts';
const TOKEN = 'SELECT name, role, created, created_by AS createdBy FROM api_tokens';

/** The accounts and API tokens in the store. */
export class AccountBook {
  readonly changed = new Emitter();
  readonly #store: StationStore;

  constructor(store: StationStore) {
    this.#store = store;
    store.recovered.on(() => this.changed.emit());
  }

  get isEmpty(): boolean {
    return this.#store.sql('SELECT 1 FROM accounts LIMIT 1').get() === undefined;
  }

  list(): StoredAccount[] {
    return this.#store.sql<StoredAccount>(`${ACCOUNT} ORDER BY key`).all();
  }

  find(name: string): StoredAccount | undefined {
    return this.#store.sql<StoredAccount>(`${ACCOUNT} WHERE key = ?`).get(keyOf(name));
  }

  get(name: string): StoredAccount {
    const account = this.find(name);
    if (account) return account;
    throw new StationError(
      'not_found',
      phrase('access.unknown-account', 'There is no account named "{name}".', { name }),
    );
  }

  create({ name, role, passwordHash }: Omit<StoredAccount, 'created'>): void {
    this.#change(() => {
      const taken = this.find(name);
      if (taken)
        throw new StationError(
          'conflict',
          phrase('access.account-exists', 'The account "{name}" exists already.', {
            name: taken.name,
          }),
        );
      this.#store
        .sql('INSERT INTO accounts VALUES (?, ?, ?, ?, ?)')
        .run(keyOf(name), name, role, new Date().toISOString(), passwordHash);
      this.#needTechnician(
        phrase(
          'access.first-account',
          'The first account must be a technician, who can add the others.',
        ),
      );
    });
  }

  /** Returns the account as it was. */
  update(name: string, edit: { role?: Role; passwordHash?: string }): StoredAccount {
    return this.#change(() => {
      const before = this.get(name);
      this.#store
        .sql('UPDATE accounts SET role = ?, password_hash = ? WHERE key = ?')
        .run(edit.role ?? before.role, edit.passwordHash ?? before.passwordHash, keyOf(name));
      this.#needTechnician(
        phrase('access.last-technician', '"{name}" is the last technician. Add another first.', {
          name: before.name,
        }),
      );
      return before;
    });
  }

  remove(name: string): StoredAccount {
    return this.#change(() => {
      const before = this.get(name);
      this.#store.sql('DELETE FROM accounts WHERE key = ?').run(keyOf(name));
      this.#needTechnician(
        phrase('access.last-technician', '"{name}" is the last technician. Add another first.', {
          name: before.name,
        }),
      );
      return before;
    });
  }

  listTokens(): ApiToken[] {
    return this.#store.sql<ApiToken>(`${TOKEN} ORDER BY key`).all();
  }

  findToken(hash: string): ApiToken | undefined {
    return this.#store.sql<ApiToken>(`${TOKEN} WHERE hash = ?`).get(hash);
  }

  /** Returns the token's value, of which only the hash is kept. */
  createToken({ name, role, createdBy }: Omit<ApiToken, 'created'>): string {
    const value = newToken();
    this.#change(() => {
      const { changes } = this.#store
        .sql('INSERT INTO api_tokens VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (key) DO NOTHING')
        .run(keyOf(name), name, role, new Date().toISOString(), createdBy, hashOfToken(value));
      if (!changes)
        throw new StationError(
          'conflict',
          phrase('access.token-exists', 'The API token "{name}" exists already.', { name }),
        );
    });
    return value;
  }

  /** Returns the role that it had. */
  revokeToken(name: string): Role {
    return this.#change(() => {
      const query = 'DELETE FROM api_tokens WHERE key = ? RETURNING role';
      const revoked = this.#store.sql<{ role: Role }>(query).get(keyOf(name));
      if (revoked) return revoked.role;
      throw new StationError(
        'not_found',
        phrase('access.unknown-token-name', 'There is no API token named "{name}".', { name }),
      );
    });
  }

  #needTechnician(otherwise: Phrase): void {
    if (this.#store.sql("SELECT 1 FROM accounts WHERE role = 'technician'").get()) return;
    throw new StationError('conflict', otherwise);
  }

  #change<T>(work: () => T): T {
    const result = this.#store.transaction(work);
    // A backup from before this change would bring back what was revoked.
    this.#store.backUpSoon();
    this.changed.emit();
    return result;
  }
}

export const Accounts = token<AccountBook>('Accounts');
