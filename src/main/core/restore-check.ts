import type { Json } from '../../shared/json.ts';
import type { Phrase } from '../../shared/phrase.ts';
import { token } from './services/token.ts';

/** The rows of a table in a backup's store. An earlier version's may lack the table, and gives none. */
export type BackupRows = <Row>(table: string, columns: string) => Iterable<Row>;

export interface RestoreFindings {
  /** Those that the rows name, from the data folder. */
  files?: string[];
  /** Known images, likewise. They may be deleted at any time, and no recipe needs them to run. */
  knownImages?: string[];
  /** Each with the device that needs it. Most are no secret, and those are passed over. */
  params?: { recipe: string; device: string; value: Json }[];
  /** How the restore changes who may sign in. */
  accounts?: Phrase[];
}

/** Contribute one to tell what your tables in a backup need, and what restoring them would change. */
export type RestoreCheck = (rows: BackupRows) => RestoreFindings;

export const RestoreCheck = token<RestoreCheck>('RestoreCheck');
