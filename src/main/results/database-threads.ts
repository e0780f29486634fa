import { Emitter } from '../../shared/emitter.ts';
import type { WorkerPool } from '../core/workers/pool.ts';
import type { Workers } from '../core/workers/workers.ts';
import { reportsDamage } from './store/damage.ts';
import type { Queries } from './store/queries.ts';
import type { ReaderJobs } from './store/reader.worker.ts';
import readerEntry from './store/reader.worker.ts?modulePath';
import type { Standing, WriterJobs } from './store/writer.worker.ts';
import writerEntry from './store/writer.worker.ts?modulePath';

export type QueryInput<Name extends keyof Queries> = Parameters<Queries[Name]>[1];

const DEADLINE_MS = 120_000;

/** The database, behind a thread that writes and one that reads. Whichever finds damage has it replaced. */
export class DatabaseThreads {
  readonly folder: string;
  /** Fires when the database has been opened, and when a new one has taken a damaged one's place. */
  readonly opened = new Emitter<Standing>();
  isOpen = false;
  readonly #writer: WorkerPool<WriterJobs>;
  readonly #reader: WorkerPool<ReaderJobs>;
  /** Rises with each replacement, so that two reports of one damage replace it once. */
  #generation = 0;
  #replacing: Promise<void> | undefined;
  #hasRead = false;

  constructor(folder: string, workers: Workers) {
    this.folder = folder;
    this.#writer = workers.threads(writerEntry, {
      name: 'The writer of results',
      deadlineMs: DEADLINE_MS,
    });
    this.#reader = workers.threads(readerEntry, {
      name: 'The reader of results',
      deadlineMs: DEADLINE_MS,
    });
  }

  async open(): Promise<Standing> {
    const standing = await this.write('open', {});
    if (!this.isOpen) this.#announce(standing);
    return standing;
  }

  async write<Name extends keyof WriterJobs>(
    job: Name,
    input: Omit<Parameters<WriterJobs[Name]>[0], 'folder'>,
  ): Promise<Awaited<ReturnType<WriterJobs[Name]>>> {
    const run = (): Promise<Awaited<ReturnType<WriterJobs[Name]>>> =>
      this.#writer.run(job, { ...input, folder: this.folder } as never);
    const generation = this.#generation;
    try {
      return await run();
    } catch (error) {
      await this.#replaceAfter(error, generation);
      return run();
    }
  }

  /** Damage has been dealt with when this rejects with it, but the salvage has only begun. */
  read<Name extends keyof Queries>(
    name: Name,
    input: QueryInput<Name>,
  ): Promise<ReturnType<Queries[Name]>> {
    const { folder } = this;
    return this.#reading(() =>
      this.#reader.run('ask', { folder, name, input, alone: !this.isOpen }),
    ) as Promise<ReturnType<Queries[Name]>>;
  }

  checkpoint(): Promise<void> {
    return this.#reading(() => this.#reader.run('checkpoint', this.folder));
  }

  async close(): Promise<void> {
    await this.#replacing?.catch(() => undefined);
    await this.#closeReader();
    await this.#writer.run('close', { folder: this.folder });
  }

  async #reading<T>(read: () => Promise<T>): Promise<T> {
    while (this.#replacing) await this.#replacing;
    const generation = this.#generation;
    this.#hasRead = true;
    try {
      return await read();
    } catch (error) {
      await this.#replaceAfter(error, generation);
      throw error;
    }
  }

  /** Throws any error but damage. */
  async #replaceAfter(error: unknown, generation: number): Promise<void> {
    if (!reportsDamage(error)) throw error;
    if (generation === this.#generation) {
      this.#replacing ??= this.#replace().finally(() => {
        this.#replacing = undefined;
      });
    }
    await this.#replacing;
  }

  async #replace(): Promise<void> {
    const { folder } = this;
    await this.#closeReader();
    await this.#writer.run('setAside', { folder });
    this.#generation++;
    this.isOpen = false;
    this.#announce(await this.#writer.run('open', { folder }));
  }

  #announce(standing: Standing): void {
    this.isOpen = true;
    this.opened.emit(standing);
  }

  async #closeReader(): Promise<void> {
    if (this.#hasRead) await this.#reader.run('close', undefined);
  }
}
