import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { phrase, phraseOfError, StationError } from '../../sdk-worker.ts';
import { serveJobs } from '../../unstable-worker.ts';
import type { Engine, FilterModule, TemplateFile } from './engine.ts';

// 256 MiB for the engine. It is loaded only after this.
setFlagsFromString('--wasm-max-mem-pages=4096');

/** The station's templates, and those of the active recipe on top of them. */
const MOST_ENGINES = 3;
const LONGEST_EDGE = 1600;

const engines = new Map<string, Engine>();

function loadFilters(entry: string): Promise<FilterModule> {
  return import(pathToFileURL(entry).href).catch((error) => {
    throw new StationError(
      'unavailable',
      phrase('pages.filters-not-loaded', 'Filters for pages cannot be loaded: {cause}', {
        cause: phraseOfError(error),
      }),
    );
  });
}

const jobs = {
  /** Returns the syntax errors. */
  async compile(set: { key: string; files: TemplateFile[]; entries: string[] }): Promise<string[]> {
    const { Engine } = await import('./engine.ts');
    const engine = new Engine(set.files, await Promise.all(set.entries.map(loadFilters)));
    for (const [key, old] of engines) {
      if (key !== set.key && engines.size < MOST_ENGINES) continue;
      old.dispose();
      engines.delete(key);
    }
    engines.set(set.key, engine);
    return [...engine.broken.values()].map((fault) =>
      typeof fault === 'string' ? fault : fault.text,
    );
  },

  /** Null if that set has not been compiled. */
  render(page: { key: string; template: string; context: { lang: string } }): string | null {
    return engines.get(page.key)?.render(page.template, page.context) ?? null;
  },

  /** A photograph straight from a phone is far larger than any screen. */
  async shrink(bytes: Uint8Array): Promise<Uint8Array> {
    const { default: sharp } = await import('sharp');
    return sharp(bytes, { autoOrient: true })
      .resize(LONGEST_EDGE, LONGEST_EDGE, { fit: 'inside', withoutEnlargement: true })
      .webp({ quality: 85, effort: 1 })
      .toBuffer();
  },
};
export type RenderJobs = typeof jobs;

serveJobs(jobs);
