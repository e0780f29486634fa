import type { PartResult, Period } from '../../shared/contract/results.ts';
import { Emitter } from '../../shared/emitter.ts';
import { reasonOf } from '../../shared/errors.ts';
import { Alarms } from '../alarms/board.ts';
import { Environment } from '../core/environment.ts';
import { type Resolved, token } from '../core/services/token.ts';
import { Serial } from '../core/timing.ts';
import type { WorkerPool } from '../core/workers/pool.ts';
import { Workers } from '../core/workers/workers.ts';
import { Codecs } from '../imaging/codecs/codecs.ts';
import type { Frame } from '../imaging/frame.ts';
import { fitView } from '../imaging/live/cut.ts';
import { Previews } from '../imaging/live/previews.ts';
import { resultsFolder } from './files.ts';
import { ResultOptions } from './options.ts';
import { counted, current, periodFrom } from './period.ts';
import type { ReaderJobs } from './reader.worker.ts';
import readerEntry from './reader.worker.ts?modulePath';
import type { NumberedResult } from './rows.ts';
import type { WriterJobs } from './writer.worker.ts';
import writerEntry from './writer.worker.ts?modulePath';

export const journalNeeds = {
  alarms: Alarms,
  codecs: Codecs,
  environment: Environment,
  options: ResultOptions.monitor,
  previews: Previews,
  workers: Workers,
};

/** What a power cut can cost, beside the write under way. */
const SAVE_EVERY_MS = 250;
const RETRY_MS = 2000;
const MOST_UNSAVED = 10_000;
const MOST_WAITING_IMAGES = 16;
const THUMBNAIL = { width: 160, height: 120 };

const TROUBLES = {
  'low-disk': [
    'medium',
    'Inspection goes on, but no image is stored. Make room on the disk, or lower results.max_gb.',
  ],
  'results-unsaved': [
    'high',
    'Inspection goes on. Make room on the disk: the newest 10,000 results are then saved.',
  ],
  'images-skipped': ['low', 'Store the images of rejects only, or use a faster disk.'],
  'results-damaged': [
    'medium',
    'New results are stored. Keep the folder for a repair, or delete it.',
  ],
} as const;

/** Counts each result at once, and stores it without ever holding up the line. */
export class ResultJournal {
  readonly folder: string;
  /** Fire when the counts, and when what is stored, have changed. */
  readonly counted = new Emitter();
  readonly saved = new Emitter();
  readonly #parts: Resolved<typeof journalNeeds>;
  readonly #writer: WorkerPool<WriterJobs>;
  readonly #reader: WorkerPool<ReaderJobs>;
  readonly #saves = new Serial();
  readonly #images = new Serial();
  #period = periodFrom(Date.now());
  #lastId = 0;
  #unsaved: NumberedResult[] = [];
  #isDirty = false;
  #isOpen = false;
  #hasRoom = true;
  #timer: NodeJS.Timeout | undefined;
  #waitingImages = 0;
  #turnedAway = { results: 0, images: 0 };

  constructor(parts: Resolved<typeof journalNeeds>) {
    this.#parts = parts;
    this.folder = resultsFolder(parts.environment.dataFolder);
    this.#writer = parts.workers.threads(writerEntry, {
      name: 'The writer of results',
      deadlineMs: 120_000,
    });
    this.#reader = parts.workers.threads(readerEntry, {
      name: 'The reader of results',
      deadlineMs: 120_000,
    });
  }

  /** Opens the database if need be, and saves what waits. A failure is an alarm. */
  flush(): Promise<void> {
    return this.#save();
  }

  get period(): Period {
    this.#period = current(this.#period, this.#parts.options.value.shifts, new Date());
    return this.#period;
  }

  newBatch(name: string): Promise<void> {
    this.#period = periodFrom(Date.now(), name || null);
    this.#changed();
    return this.#save();
  }

  add({ shapes, ...result }: PartResult, frame: Frame | null): number {
    const numbered = { ...result, id: ++this.#lastId };
    this.#period = counted(this.period, numbered);
    if (this.#unsaved.push(numbered) > MOST_UNSAVED) {
      this.#unsaved.shift();
      this.#turnedAway.results++;
    }
    this.#changed();
    if (frame && this.#hasRoom && this.#isOpen) this.#addImage(numbered.id, frame, shapes);
    return numbered.id;
  }

  async read<Name extends keyof ReaderJobs>(
    job: Name,
    input: Omit<Parameters<ReaderJobs[Name]>[0], 'folder'>,
  ): Promise<Awaited<ReturnType<ReaderJobs[Name]>>> {
    return this.#reader.run(job, { ...input, folder: this.folder } as never);
  }

  /** Applies the quotas and looks at the disk. */
  async tidy(signal: AbortSignal): Promise<void> {
    const { keep_days, max_gb, min_free_mb } = this.#parts.options.value;
    const quota = {
      folder: this.folder,
      oldest: Date.now() - keep_days * 86_400_000,
      mostBytes: max_gb * 1e9,
    };
    const free = await this.#writer.run('freeBytes', this.folder);
    this.#hasRoom = free >= min_free_mb * 1e6;
    this.#trouble(
      'low-disk',
      this.#hasRoom ? null : `The station's disk has less than ${min_free_mb} MB free.`,
    );
    if (this.#waitingImages === 0) this.#trouble('images-skipped', null);
    this.#trouble('results-damaged', null);
    while (this.#isOpen && !signal.aborted && (await this.#writer.run('prune', quota)))
      this.saved.emit();
    this.counted.emit();
  }

  async close(): Promise<void> {
    await this.#images.run(() => this.#save());
    clearTimeout(this.#timer);
    if (this.#isOpen)
      await this.#reader.run('close', undefined).then(() => this.#writer.run('close', undefined));
  }

  #changed(): void {
    this.#isDirty = true;
    this.#timer ??= setTimeout(() => void this.#save(), SAVE_EVERY_MS);
    this.counted.emit();
  }

  #save(): Promise<void> {
    return this.#saves.run(async () => {
      clearTimeout(this.#timer);
      this.#timer = undefined;
      try {
        if (!this.#isOpen) await this.#open();
        if (this.#isDirty) await this.#write();
        this.#trouble('results-unsaved', null);
      } catch (error) {
        const lost = this.#turnedAway.results > 0 ? ` ${this.#turnedAway.results} are lost.` : '';
        this.#trouble('results-unsaved', `Results cannot be saved: ${reasonOf(error)}.${lost}`);
        this.#isDirty = true;
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => void this.#save(), RETRY_MS).unref();
      }
    });
  }

  async #open(): Promise<void> {
    const {
      lastId: saved,
      wasCutOff,
      period,
      setAsideAs,
    } = await this.#writer.run('open', this.folder);
    // A PLC or a broker may have been given ids that were never saved.
    const lastId = saved + (wasCutOff ? MOST_UNSAVED : 0);
    if (setAsideAs)
      this.#trouble(
        'results-damaged',
        `The results were damaged, and were moved to ${setAsideAs}.`,
      );
    // Those that came meanwhile were numbered from 1.
    this.#unsaved = this.#unsaved.map((result) => ({ ...result, id: result.id + lastId }));
    this.#lastId += lastId;
    if (period) this.#period = this.#unsaved.reduce(counted, JSON.parse(period));
    this.#isOpen = true;
  }

  async #write(): Promise<void> {
    const results = [...this.#unsaved];
    this.#isDirty = false;
    await this.#writer.run('add', {
      folder: this.folder,
      results,
      period: JSON.stringify(this.#period),
    });
    this.#unsaved = this.#unsaved.filter(({ id }) => id > (results.at(-1)?.id ?? 0));
    this.#turnedAway.results = 0;
    this.saved.emit();
  }

  #addImage(id: number, frame: Frame, shapes: PartResult['shapes']): void {
    const { codecs, previews } = this.#parts;
    if (this.#waitingImages >= MOST_WAITING_IMAGES) {
      const count = ++this.#turnedAway.images;
      this.#trouble(
        'images-skipped',
        `Images come faster than they can be stored: ${count} were left out.`,
      );
      return;
    }
    this.#waitingImages++;
    frame.retain();
    const store = async (): Promise<void> => {
      const png = await codecs.encodePng(frame.image);
      const { payload: thumbnail } = await previews(
        frame.image,
        fitView(frame.image, null, THUMBNAIL),
        { as: 'jpeg' },
      );
      // An image without its row would be taken for that of the next result to get this id.
      if (this.#unsaved.some((result) => result.id === id)) await this.#save();
      if (this.#unsaved.some((result) => result.id === id)) return;
      await this.#writer.run('addImage', { folder: this.folder, id, png, thumbnail, shapes });
      this.saved.emit();
    };
    void this.#images
      .run(store)
      .catch((error: unknown) =>
        this.#trouble('images-skipped', `An image could not be stored: ${reasonOf(error)}`),
      )
      .finally(() => {
        this.#waitingImages--;
        frame.release();
      });
  }

  #trouble(kind: keyof typeof TROUBLES, message: string | null): void {
    const [priority, advice] = TROUBLES[kind];
    if (message === null) this.#parts.alarms.clear(kind);
    else this.#parts.alarms.raise(kind, { kind, priority, message, advice });
  }
}

export const Journal = token<ResultJournal>('ResultJournal');
