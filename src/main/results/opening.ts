import type { StationStore } from '../core/store/store.ts';
import type { DatabaseThreads } from './database-threads.ts';
import { IDS_RESERVED, type ResultIds } from './ids.ts';
import { type LedgerState, newLedgerState } from './ledger.ts';
import { upgradeLedger } from './old-ledger.ts';
import type { RecipeNames } from './recipe-names.ts';
import type { Batch } from './records.ts';
import type { State } from './store/recall.ts';

interface Sources {
  database: DatabaseThreads;
  ids: ResultIds;
  names: RecipeNames;
  store: StationStore;
}

/** `ended` are batches that are not in their table yet. */
type Resumed = { state: LedgerState; ended: Batch[] };

function ledgerIn(stored: State, { store, names }: Sources): Resumed | undefined {
  try {
    if (stored.ledger) return { state: JSON.parse(stored.ledger), ended: [] };
    if (stored.period ?? stored['last id']) return upgradeLedger(stored, store, names.keysById());
  } catch (error) {
    // A zeroed page within a long row is no damage to SQLite.
    if (!(error instanceof SyntaxError)) throw error;
  }
  return undefined;
}

/** Finds where the ids and the counts left off, also on a full disk and after damage. */
export async function resume(sources: Sources): Promise<Resumed> {
  const { database, ids } = sources;
  const found = ledgerIn(await database.write('recall', {}), sources);
  const reserved = await ids.recall();
  if (found || reserved !== undefined) ids.last = Math.max(found?.state.lastId ?? 0, reserved ?? 0);
  else {
    const guess = await database.write('guessLastId', {});
    ids.last = guess > 0 ? guess + IDS_RESERVED : 0;
  }
  return found ?? { state: newLedgerState(Date.now()), ended: [] };
}
