import { reasonOf, StationError } from '../../../shared/errors.ts';
import { findInstallation } from '../../core/installation.ts';
import { launchHelper } from '../../core/workers/launch.ts';
import { WorkerPool } from '../../core/workers/pool.ts';
import type { SecretForm } from '../form.ts';
import type { KeyringJobs } from './keyring.worker.ts';
import entry from './keyring.worker.ts?modulePath';

const PREFIX = 'keyring:';
const SERVICE = 'sightline';
/** The form comes from apcore-cli, whose entries are read too. */
const SERVICES = [SERVICE, 'apcore-cli'];

/** In a helper process, because a locked keyring blocks its caller until someone answers a dialog. */
async function withKeyring<T>(use: (keyring: WorkerPool<KeyringJobs>) => Promise<T>): Promise<T> {
  const launch = launchHelper(entry, findInstallation().packageFolder);
  const keyring = new WorkerPool<KeyringJobs>(launch, { name: 'The keyring', deadlineMs: 15_000 });
  try {
    return await use(keyring);
  } catch (error) {
    const advice = 'Unlock it, or use another form of secret where there is none.';
    throw new StationError(
      'unavailable',
      `The OS keyring cannot be used (${reasonOf(error)}). ${advice}`,
    );
  } finally {
    await keyring.stop();
  }
}

export async function storeInKeyring(name: string, text: string): Promise<string> {
  await withKeyring((keyring) => keyring.run('write', { service: SERVICE, name, text }));
  return PREFIX + name;
}

/** Null if there is no such entry. Rejects with `unavailable` if there is no keyring. */
export function readKeyring(name: string): Promise<string | null> {
  return withKeyring((keyring) => keyring.run('read', { services: SERVICES, name }));
}

/** `keyring:NAME`, which only points at an entry of the OS keyring. */
export function keyringForm(): SecretForm {
  return {
    name: 'keyring',
    recognizes: (value) => typeof value === 'string' && /^keyring:\S/.test(value),
    async open(value) {
      const name = String(value).slice(PREFIX.length);
      const text = await readKeyring(name);
      if (text !== null) return Buffer.from(text);
      throw new Error(
        `This user's keyring has no entry "${name}". ` +
          'Store it with "sightline secret encrypt --form keyring --name NAME".',
      );
    },
  };
}
