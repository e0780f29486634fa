import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  rmdirSync,
  rmSync,
  statfsSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type Database from 'better-sqlite3';
import type { Shape } from '../../shared/areas.ts';
import { serveJobs } from '../core/workers/serve.ts';
import { openResults } from './database.ts';
import { imageFileOf } from './files.ts';
import { type NumberedResult, split } from './rows.ts';

export interface Quota {
  /** In milliseconds since 1970. */
  oldest: number;
  mostBytes: number;
}

const ROWS_AT_ONCE = 5000;
const IMAGES_AT_ONCE = 200;

let opened: Database.Database | undefined;
let hasAdded = false;

function one<T = number>(sql: string, ...values: unknown[]): T {
  return opened
    ?.prepare(sql)
    .pluck()
    .get(...values) as T;
}

function removeImages(database: Database.Database, folder: string, ids: number[]): void {
  database
    .prepare('DELETE FROM images WHERE id IN (SELECT value FROM json_each(?))')
    .run(JSON.stringify(ids));
  for (const id of ids) rmSync(imageFileOf(folder, id), { force: true });
  for (const emptied of new Set(ids.map((id) => dirname(imageFileOf(folder, id))))) {
    try {
      rmdirSync(emptied);
    } catch {
      // It has newer images.
    }
  }
}

/** Each job names the folder, since a thread that has crashed comes back with nothing open. */
function databaseIn(folder: string): Database.Database {
  opened ??= openResults(folder).database;
  return opened;
}

const jobs = {
  open(folder: string): {
    lastId: number;
    wasCutOff: boolean;
    period: string | undefined;
    setAsideAs: string | undefined;
  } {
    const { database, setAsideAs } = opened ? { database: opened } : openResults(folder);
    opened = database;
    const state = (name: string): string | undefined =>
      one('SELECT value FROM state WHERE name = ?', name);
    return {
      lastId: Number(state('last id') ?? 0),
      wasCutOff: state('open') !== undefined,
      period: state('period'),
      setAsideAs,
    };
  },

  add({
    folder,
    results,
    period,
  }: {
    folder: string;
    results: NumberedResult[];
    period: string;
  }): void {
    const database = databaseIn(folder);
    const insert =
      database.prepare(`INSERT OR IGNORE INTO results VALUES (@id, @time, @recipeId, @revision, @draft, @deviceId, @inspection,
      @pass, @cause, @reason, @fault, @code, @cycleMs, @partId, @layout, @readings)`);
    const addLayout = database.prepare('INSERT OR IGNORE INTO layouts VALUES (NULL, ?)');
    const keep = database.prepare('REPLACE INTO state VALUES (?, ?)');
    const layouts = new Map<string, number>();
    database.transaction(() => {
      for (const { tools, ...result } of results) {
        const { layout, readings } = split(tools);
        const text = JSON.stringify(layout);
        if (!layouts.has(text)) {
          addLayout.run(text);
          layouts.set(text, one('SELECT id FROM layouts WHERE tools = ?', text));
        }
        const numbers = {
          time: Date.parse(result.time),
          draft: Number(result.draft),
          pass: Number(result.pass),
        };
        insert.run({
          ...result,
          ...numbers,
          layout: layouts.get(text),
          readings: JSON.stringify(readings),
        });
      }
      if (results.length > 0) {
        keep.run('last id', String(results.at(-1)?.id));
        keep.run('open', '');
      }
      keep.run('period', period);
    })();
    hasAdded ||= results.length > 0;
  },

  addImage({
    folder,
    id,
    png,
    thumbnail,
    shapes,
  }: {
    folder: string;
    id: number;
    png: Uint8Array;
    thumbnail: Uint8Array;
    shapes: Shape[];
  }): void {
    const file = imageFileOf(folder, id);
    mkdirSync(dirname(file), { recursive: true });
    const descriptor = openSync(file, 'w');
    try {
      writeFileSync(descriptor, png);
      fsyncSync(descriptor);
      const rounded = JSON.stringify(shapes, (_, value) =>
        typeof value === 'number' ? Math.round(value * 100) / 100 : value,
      );
      databaseIn(folder)
        .prepare('REPLACE INTO images VALUES (?, ?, ?, ?)')
        .run(id, png.length, rounded, thumbnail);
    } catch (error) {
      rmSync(file, { force: true });
      throw error;
    } finally {
      closeSync(descriptor);
    }
  },

  /** A little at a time, so that new results need not wait. True if there is more to do. */
  prune({ folder, oldest, mostBytes }: Quota & { folder: string }): boolean {
    const database = databaseIn(folder);
    const idsOf = (sql: string, ...values: unknown[]): number[] =>
      database
        .prepare(sql)
        .pluck()
        .all(...values) as number[];
    const pages = one('PRAGMA page_count') - one('PRAGMA freelist_count');
    let excess =
      pages * one('PRAGMA page_size') + one('SELECT total(bytes) FROM images') - mostBytes;

    let rows = idsOf(
      'SELECT id FROM results WHERE time < ? ORDER BY time LIMIT ?',
      oldest,
      ROWS_AT_ONCE,
    );
    const images = idsOf(
      'SELECT id FROM images WHERE id IN (SELECT value FROM json_each(?))',
      JSON.stringify(rows),
    );
    if (rows.length === 0 && excess > 0) {
      // Images go before any measurement does.
      const sizes = database
        .prepare('SELECT id, bytes FROM images ORDER BY id LIMIT ?')
        .raw()
        .all(IMAGES_AT_ONCE) as [number, number][];
      for (const [id, bytes] of sizes) {
        if (excess > 0) images.push(id);
        excess -= bytes;
      }
      if (sizes.length === 0)
        rows = idsOf(
          'SELECT id FROM results ORDER BY time LIMIT ?',
          Math.min(ROWS_AT_ONCE, Math.ceil(excess / 1000)),
        );
    }
    if (rows.length + images.length === 0) return false;
    removeImages(database, folder, images);
    database
      .prepare('DELETE FROM results WHERE id IN (SELECT value FROM json_each(?))')
      .run(JSON.stringify(rows));
    database.exec('PRAGMA incremental_vacuum');
    return true;
  },

  freeBytes(folder: string): number {
    const { bavail, bsize } = statfsSync(dirname(folder));
    return bavail * bsize;
  },

  close(): void {
    // A mark from before stays until an id beyond the gap has been saved.
    try {
      if (hasAdded) opened?.exec("DELETE FROM state WHERE name = 'open'");
    } finally {
      opened?.close();
    }
    opened = undefined;
  },
};
export type WriterJobs = typeof jobs;

serveJobs(jobs);
