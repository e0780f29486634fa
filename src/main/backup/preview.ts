import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { RestoreNotes } from '../../shared/contract/backups.ts';
import { phrase } from '../../shared/phrase.ts';
import type { BackupManifest } from './archive.ts';
import { describeExtensions, newExtensions } from './extensions.ts';
import { missingSettings, type Rehearsal } from './missing-settings.ts';
import { lockedDevices, type Stored } from './stored.ts';
import { rehearse, stageOf } from './swap.ts';

interface Staged {
  manifest: BackupManifest;
  stored: Stored;
  /** Whether the backup holds a file of the data folder. */
  holds(path: string): boolean;
  installs: boolean;
}

/** What restoring the staged backup would leave missing or change. It uses up the stage. */
export async function notesOn(
  { manifest, stored, holds, installs }: Staged,
  station: Omit<Rehearsal, 'folder'>,
): Promise<RestoreNotes> {
  const { dataFolder } = station;
  const folder = await rehearse(station);
  const secrets = station.secrets.withKeysOf(folder);
  const missing = await missingSettings({ ...station, folder, secrets });
  for (const file of manifest.privateSettings) {
    if (existsSync(join(folder, file))) continue;
    missing.push(
      phrase(
        'restore.settings-left-out',
        'The settings in {file} will be missing, since that file holds a private key. Copy it to this machine.',
        { file },
      ),
    );
  }
  missing.push(...(await lockedDevices(stored, secrets)));
  const lost = [...stored.files, ...stored.knownImages].filter(
    (path) => !holds(path) && !existsSync(join(dataFolder, path)),
  );
  if (lost.length > 0)
    missing.push(
      phrase(
        'restore.files-lost',
        'The station had lost {count} of its taught patterns, known images and other files when this backup was made.',
        { count: lost.length },
      ),
    );
  const names = await newExtensions(stageOf(dataFolder), dataFolder);
  const extensions = names.length > 0 ? [describeExtensions(names, installs)] : [];
  return { missing, accounts: stored.accounts, extensions };
}
