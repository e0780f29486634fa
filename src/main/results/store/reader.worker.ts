import Database from 'better-sqlite3';
import { openAlone } from '../../core/store/faults.ts';
import { serveJobs } from '../../core/workers/serve.ts';
import { databaseFileOf } from '../files.ts';
import { reportingDamage } from './damage.ts';
import { type Queries, queries } from './queries.ts';

interface Question {
  folder: string;
  name: keyof Queries;
  input: unknown;
  /** For a full disk, on which the writer could not open the database. */
  alone: boolean;
}

let opened: Database.Database | undefined;

function databaseIn(folder: string): Database.Database {
  opened ??= new Database(databaseFileOf(folder), { fileMustExist: true });
  return opened;
}

const jobs = {
  ask({ folder, name, input, alone }: Question): unknown {
    const database = alone ? openAlone(databaseFileOf(folder)) : databaseIn(folder);
    try {
      // In a transaction, so that all its queries see the same parts.
      return database.transaction(() => queries[name](database, input as never))();
    } finally {
      if (alone) database.close();
    }
  },

  /** Moves the log into the database. That syncs both, which is why the writer does not do it. */
  checkpoint(folder: string): void {
    databaseIn(folder).pragma('wal_checkpoint(PASSIVE)');
  },

  close(): void {
    opened?.close();
    opened = undefined;
  },
};
export type ReaderJobs = typeof jobs;

serveJobs(reportingDamage(jobs));
