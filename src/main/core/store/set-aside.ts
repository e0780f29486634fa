import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeDurably } from '../files/durable.ts';
import { renamePatiently } from '../files/rename.ts';
import { fileStamp } from './backups.ts';

export interface Damage {
  reason: string;
  setAsideAs: string;
}

/** The report outlasts restarts, until someone decides what to do. */
const reportFile = (databaseFile: string): string =>
  join(dirname(databaseFile), 'station.recovery');

export async function setAside(databaseFile: string, reason: string): Promise<void> {
  const folder = join(dirname(databaseFile), 'damaged', fileStamp());
  const damage: Damage = { reason, setAsideAs: folder };
  await writeDurably(reportFile(databaseFile), JSON.stringify(damage));
  mkdirSync(folder, { recursive: true });
  for (const file of [`${databaseFile}-wal`, `${databaseFile}-shm`, databaseFile]) {
    if (existsSync(file)) await renamePatiently(file, join(folder, basename(file)));
  }
}

export function reportedDamage(databaseFile: string): Damage | undefined {
  const file = reportFile(databaseFile);
  if (!existsSync(file)) return undefined;
  try {
    const { reason, setAsideAs } = JSON.parse(readFileSync(file, 'utf8'));
    return { reason: String(reason), setAsideAs: String(setAsideAs) };
  } catch {
    return { reason: 'the report is unreadable', setAsideAs: join(dirname(file), 'damaged') };
  }
}

export function clearDamageReport(databaseFile: string): void {
  rmSync(reportFile(databaseFile), { force: true });
}
