import { phraseOfError, type StationError } from '../../../shared/errors.ts';
import { joined, type Phrase, phrase } from '../../../shared/phrase.ts';
import { keyOf, leavesOf, type Node, nodeAt, type Path } from './tree.ts';

/** A provider that has failed leaves its error under this name, which later sources do not replace. */
export const PROVIDER = '.provider';

/** A setting, or a provider's whole section, that is written down but has no value on this machine. */
export interface Unreadable {
  path: Path;
  key: string;
  error: StationError;
}

export function unreadableIn(node: Node | undefined, at: Path = []): Unreadable[] {
  return leavesOf(node, at).flatMap(([whole, { error }]) => {
    const path = whole.at(-1) === PROVIDER ? whole.slice(0, -1) : whole;
    return error ? [{ path, key: keyOf(path), error }] : [];
  });
}

/** The first that cannot be read in `candidate`, though somebody's value for it is in force. */
export function lostSetting(inForce: Node, candidate: Node): Unreadable | undefined {
  return unreadableIn(candidate).find(({ path }) => {
    const leaves = leavesOf(nodeAt(inForce, path)).map(([, leaf]) => leaf);
    return leaves.length > 0 && !leaves.some(({ error }) => error);
  });
}

/** The setting, the cause and the cure. */
export function describeUnreadable({ error }: Unreadable): Phrase {
  const cause = phraseOfError(error);
  if (error.code !== 'decryption_failed') return cause;
  const cure = phrase(
    'settings.secret-cure',
    'Bring its key here, as a backup with a passphrase does, or encrypt the password anew with "sightline secret encrypt".',
  );
  return joined([cause, cure], 'sentences');
}
