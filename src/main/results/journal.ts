import type { Period } from '../../shared/contract/results.ts';
import { Emitter } from '../../shared/emitter.ts';
import { phraseOfError } from '../../shared/errors.ts';
import { phrase } from '../../shared/phrase.ts';
import { Alarms } from '../alarms/board.ts';
import { Environment } from '../core/environment.ts';
import { type Resolved, token } from '../core/services/token.ts';
import { Store } from '../core/store/store.ts';
import { settlesWithin } from '../core/timing.ts';
import { Workers } from '../core/workers/workers.ts';
import { Codecs } from '../imaging/codecs/codecs.ts';
import { Previews } from '../imaging/live/previews.ts';
import { Catalog } from '../recipes/catalog.ts';
import { Backlog } from './backlog.ts';
import { DatabaseThreads } from './database-threads.ts';
import { resultsFolder } from './files.ts';
import { ResultIds } from './ids.ts';
import { ResultImages } from './images.ts';
import { Ledger } from './ledger.ts';
import { LogSync } from './log-sync.ts';
import { oldSetupsIn } from './old-setups.ts';
import { resume } from './opening.ts';
import { ResultOptions } from './options.ts';
import { RecipeNames } from './recipe-names.ts';
import type { Flaw, PartRecord } from './records.ts';
import { type Trouble, troublesOn } from './troubles.ts';
import { describeStep, isHoliday } from './upkeep.ts';
import { WriteQueue } from './write-queue.ts';

export const journalNeeds = {
  alarms: Alarms,
  catalog: Catalog,
  codecs: Codecs,
  environment: Environment,
  options: ResultOptions.monitor,
  previews: Previews,
  store: Store,
  workers: Workers,
};
type Needs = Resolved<typeof journalNeeds>;

/** A backlog that takes no longer than this is through before the station starts. */
const BACKLOG_WAIT_MS = 500;

/** Joins the pieces that number, count, write and keep the results. */
export class ResultJournal {
  /** Fire when the counts, what is stored, and the batch have changed. */
  readonly counted = new Emitter();
  readonly saved = new Emitter();
  readonly batchChanged = new Emitter();
  /** Fires when the ids of the recipes may have. */
  readonly renamed = new Emitter();
  readonly database: DatabaseThreads;
  readonly ids: ResultIds;
  readonly names: RecipeNames;
  readonly ledger: Ledger;
  readonly queue: WriteQueue;
  readonly images: ResultImages;
  readonly backlog: Backlog;
  readonly trouble: Trouble;
  readonly alarms: Alarms;
  /** When the clock last jumped, by `performance.now()`. */
  jumpedAt = -Infinity;
  /** The same for the last result that could not be stored whole. */
  flawedAt = -Infinity;
  readonly #options: Needs['options'];
  readonly #sync: LogSync;

  /** A disk that is full, or a database that is damaged, is an alarm and no failure. */
  static async open(needs: Needs): Promise<ResultJournal> {
    const { dataFolder } = needs.environment;
    const database = new DatabaseThreads(resultsFolder(dataFolder), needs.workers);
    const ids = new ResultIds(dataFolder);
    const names = new RecipeNames(needs.catalog.rows.identities);
    // If it fails, so does the first write, which raises the alarm.
    const standing = await database.open().catch(() => undefined);
    const { state, ended } = await resume({ database, ids, names, store: needs.store });
    names.learn(
      state.counts.parts.map(({ recipeKey, recipeId }) => ({ key: recipeKey, id: recipeId })),
    );
    const ledger = new Ledger(state, ended, ids, () => needs.options.value.shifts);

    const journal = new ResultJournal(needs, { database, ids, names, ledger });
    ledger.current();
    await journal.queue.flush();
    if (standing) journal.backlog.takeUp(standing);
    await settlesWithin(journal.backlog.done(), BACKLOG_WAIT_MS);
    return journal;
  }

  private constructor(
    needs: Needs,
    { database, ids, names, ledger }: Pick<ResultJournal, 'database' | 'ids' | 'names' | 'ledger'>,
  ) {
    const trouble = troublesOn(needs.alarms);
    this.database = database;
    this.ids = ids;
    this.names = names;
    this.ledger = ledger;
    this.trouble = trouble;
    this.alarms = needs.alarms;
    this.#options = needs.options;
    this.queue = new WriteQueue((parts) => this.#write(parts), trouble);
    this.#sync = new LogSync(database, (error) => this.queue.fail(phraseOfError(error)));
    this.images = new ResultImages({ ...needs, database, trouble });
    this.backlog = new Backlog({
      database,
      names,
      trouble,
      oldSetups: () => oldSetupsIn(needs.store),
      prepare: () => this.queue.flushOrThrow(),
      conclude: () => this.#settleGuesses(),
    });
    this.#connect(needs);
  }

  get folder(): string {
    return this.database.folder;
  }

  get options(): Needs['options']['value'] {
    return this.#options.value;
  }

  get period(): Period {
    const { id, name, since } = this.ledger.current();
    const { inspections, parts } = this.ledger.counts;
    const { ids } = this.names;
    const named = <Own extends { recipeKey: number; recipeId: string }>({
      recipeKey,
      ...own
    }: Own): Omit<Own, 'recipeKey'> => ({ ...own, recipeId: ids.get(recipeKey) ?? own.recipeId });
    const newest = this.ledger.newest && named(this.ledger.newest);
    const ageMs = Math.round(performance.now() - this.ledger.newestAt);
    return {
      since: new Date(since).toISOString(),
      batch: name,
      batchId: id,
      counts: inspections.map(named),
      parts: parts.map(named),
      ...(newest && { newest: { recipeId: newest.recipeId, last: newest.last, ageMs } }),
    };
  }

  reportFlaw({ id, cause }: Flaw): void {
    this.flawedAt = performance.now();
    this.trouble(
      'result-incomplete',
      phrase('results.incomplete', 'Result {id} cannot be stored whole: {cause}', { id, cause }),
    );
  }

  /** Resolves once the parts and images so far are stored, as far as the disk takes them. */
  async flush(): Promise<void> {
    await this.queue.flush();
    await this.images.settled();
  }

  async close(): Promise<void> {
    await this.backlog.stop();
    await this.images.settled();
    this.ledger.current();
    await this.queue.close();
    this.#sync.stop();
    try {
      await this.ids.close();
    } finally {
      await this.database.close();
    }
  }

  #connect({ catalog, store }: Needs): void {
    const { database, ledger, backlog, queue, images, names } = this;
    database.opened.on((standing) => backlog.takeUp(standing));
    ledger.changed.on(() => {
      // Not at once: the change may be in the middle of a part's own way into the queue.
      queueMicrotask(() => {
        void queue.save().then(() => this.batchChanged.emit());
        this.counted.emit();
      });
    });
    ledger.jumped.on((step) => {
      // With no result so far, there is none that the jump could harm.
      if (this.ids.last === 0 || isHoliday(step, this.options.keep_days)) return;
      this.jumpedAt = performance.now();
      this.trouble('clock-jumped', describeStep(step));
    });
    for (const source of [queue.saved, images.saved, backlog.advanced])
      source.on(() => this.saved.emit());
    this.saved.on(() => this.#sync.committed());
    for (const source of [catalog.changed, store.recovered]) {
      source.on(() => {
        names.forget();
        this.counted.emit();
        this.renamed.emit();
      });
    }
  }

  async #write(parts: PartRecord[]): Promise<void> {
    // Taken first, so that the counts are those of these very parts.
    const { entry, stored } = this.ledger.unsaved();
    if (this.ids.isShort) await this.ids.renew();
    if (!this.database.isOpen) await this.database.open();
    const flaws = await this.database.write('write', { ...entry, parts });
    stored();
    for (const flaw of flaws) this.reportFlaw(flaw);
  }

  async #settleGuesses(): Promise<void> {
    const { guessed } = this.ledger;
    if (!guessed) return;
    const batchId = this.ledger.current().id;
    this.ledger.settle(await this.database.read('recount', { batchId, lastId: guessed.lastId }));
  }
}

export const Journal = token<ResultJournal>('ResultJournal');
