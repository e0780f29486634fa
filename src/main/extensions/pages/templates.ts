import { createHash } from 'node:crypto';
import { phrase, phraseOfError, reasonOf, StationError } from '../../sdk.ts';
import {
  type ContentFile,
  decodeText,
  Serial,
  type WorkerPool,
  type Workers,
} from '../../unstable.ts';
import { FileCache } from './file-cache.ts';
import type { RenderJobs } from './render.worker.ts';
import entry from './render.worker.ts?modulePath';

const DEADLINE_MS = 5000;
const SLOW_DEADLINE_MS = 30_000;

/** Compiles and renders in a helper process, which a template can exhaust without harm to the station. */
export class Templates {
  readonly counts = { compilations: 0, renders: 0, failures: 0 };
  readonly texts = new FileCache(500, async (file) => decodeText(await file.read(), file.shownAs));
  readonly #helper: WorkerPool<RenderJobs>;
  readonly #filterEntries: string[];
  readonly #turns = new Serial();
  #generation = 0;

  constructor(workers: Workers, filterEntries: string[]) {
    this.#helper = workers.helpers(entry, { name: 'The page helper', deadlineMs: DEADLINE_MS });
    this.#filterEntries = filterEntries;
  }

  /** Of two templates of one name, the later is taken. */
  render(files: ContentFile[], template: string, context: { lang: string }): Promise<string> {
    return this.#turns.run(async () => {
      const key = this.#keyOf(files);
      const render = (): Promise<string | null> =>
        this.#helper.run('render', { key, template, context });
      this.counts.renders++;
      try {
        return (await render()) ?? (await this.compile(files).then(render)) ?? '';
      } catch (error) {
        this.counts.failures++;
        const hasTimedOut = StationError.from(error).code === 'timeout';
        if (!hasTimedOut && phraseOfError(error).key !== 'worker.crashed') throw error;
        const name = files.findLast(({ path }) => path === template)?.shownAs ?? template;
        throw new StationError(
          'too_large',
          phrase('pages.too-costly', '{name} takes too much time or memory.', { name }),
        );
      }
    });
  }

  /** Returns what is wrong with the templates. */
  async compile(all: ContentFile[]): Promise<string[]> {
    const problems: string[] = [];
    const files = [];
    for (const file of new Map(all.map((found) => [found.path, found])).values()) {
      const text = await this.texts.get(file).catch((error) => void problems.push(reasonOf(error)));
      if (text !== undefined) files.push({ name: file.path, shownAs: file.shownAs, text });
    }
    this.counts.compilations++;
    const set = { key: this.#keyOf(all), files, entries: this.#filterEntries };
    return [
      ...problems,
      ...(await this.#helper.run('compile', set, { deadlineMs: SLOW_DEADLINE_MS })),
    ];
  }

  shrink(picture: Uint8Array): Promise<Uint8Array> {
    return this.#helper.run('shrink', picture, { deadlineMs: SLOW_DEADLINE_MS });
  }

  clear(): void {
    this.#generation++;
    this.texts.clear();
  }

  #keyOf(files: ContentFile[]): string {
    const stamps = files.map(({ shownAs, stamp }) => shownAs + stamp);
    return createHash('sha1').update(`${this.#generation} ${stamps.join()}`).digest('hex');
  }
}
