import { type Phrase, phrase } from '../../shared/phrase.ts';
import type { BackupRows } from '../core/restore-check.ts';
import { type AccountBook, keyOf, type StoredAccount } from './accounts.ts';

/** Who is gone, back or different once the backup's accounts and API tokens are the station's. */
export function accountChanges(book: AccountBook, rows: BackupRows): Phrase[] {
  const now = book.list();
  const then = [...rows<StoredAccount>('accounts', 'name, role, password_hash AS passwordHash')];
  const tokens = [...rows<{ name: string; hash: string }>('api_tokens', 'name, hash')];
  const notes: Phrase[] = [];
  const note = (about: { name: string }[], words: (values: { names: string }) => Phrase): void => {
    if (about.length > 0) notes.push(words({ names: about.map(({ name }) => name).join(', ') }));
  };

  if (now.length > 0 && then.length === 0)
    notes.push(
      phrase(
        'restore.no-accounts',
        'No account will be left. Anyone at this machine can then do everything, and nobody can sign in over the network. Add a technician right afterwards.',
      ),
    );
  note(
    now.filter(({ name }) => !then.some((other) => keyOf(other.name) === keyOf(name))),
    (values) => phrase('restore.accounts-removed', 'These accounts are removed: {names}.', values),
  );
  note(
    then.filter(({ name }) => !book.find(name)),
    (values) =>
      phrase(
        'restore.accounts-added',
        'These accounts come with the backup, and can sign in with their passwords of then: {names}.',
        values,
      ),
  );
  note(
    then.filter(({ name, role, passwordHash }) => {
      const present = book.find(name);
      return present && (present.role !== role || present.passwordHash !== passwordHash);
    }),
    (values) =>
      phrase(
        'restore.accounts-changed',
        'These accounts get the password and the role that they have in the backup: {names}.',
        values,
      ),
  );
  const staying = tokens.map(({ hash }) => book.findToken(hash)?.name);
  note(
    book.listTokens().filter(({ name }) => !staying.includes(name)),
    (values) => phrase('restore.tokens-removed', 'These API tokens stop working: {names}.', values),
  );
  note(
    tokens.filter(({ hash }) => !book.findToken(hash)),
    (values) =>
      phrase(
        'restore.tokens-added',
        'These API tokens come with the backup and work, even if they were revoked here: {names}.',
        values,
      ),
  );
  return notes;
}
