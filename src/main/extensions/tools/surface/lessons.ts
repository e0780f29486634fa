import { hash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { phrase, StationError } from '../../../sdk-worker.ts';
import { CELL, type Grid, isSound } from './grid.ts';

/** One good part. Each is deflated by itself, so that adding one does not touch the others. */
export interface Lesson {
  key: string;
  name: string;
  deflated: Uint8Array;
}

/** Stored with recipes: a line of JSON, then the deflated pictures. */
export interface Lessons {
  grid: Grid;
  parts: Lesson[];
}

interface Header {
  version: number;
  grid: Grid;
  parts: { key: string; name: string; bytes: number }[];
}

const VERSION = 1;

function damaged(): StationError {
  return new StationError(
    'invalid_input',
    phrase('surface.damaged', 'What it was taught cannot be read. Teach it again.'),
  );
}

/** Unless the station gives a key, the same picture has the same one. */
export function lessonOf(picture: Uint8Array, name: string, key?: string): Lesson {
  return { key: key ?? hash('sha1', picture).slice(0, 16), name, deflated: deflateSync(picture) };
}

export function pictureIn({ deflated }: Lesson, { columns, rows }: Grid): Uint8Array {
  const size = columns * rows * CELL ** 2;
  try {
    const picture = inflateSync(deflated, { maxOutputLength: size });
    if (picture.length === size) return picture;
  } catch {
    // zlib's own words would tell the engineer nothing.
  }
  throw damaged();
}

export function packLessons({ grid, parts }: Lessons): Uint8Array {
  const header: Header = {
    version: VERSION,
    grid,
    parts: parts.map(({ key, name, deflated }) => ({ key, name, bytes: deflated.length })),
  };
  const line = Buffer.from(`${JSON.stringify(header)}\n`);
  return Buffer.concat([line, ...parts.map(({ deflated }) => deflated)]);
}

function headerIn(line: Uint8Array): Header {
  try {
    return JSON.parse(Buffer.from(line).toString());
  } catch {
    throw damaged();
  }
}

export function unpackLessons(content: Uint8Array): Lessons {
  let end = content.indexOf(0x0a) + 1;
  const header = headerIn(content.subarray(0, end));
  if (header?.version > VERSION)
    throw new StationError(
      'invalid_input',
      phrase('tool.taught-by-newer', 'A newer Sightline taught it. Teach it again.'),
    );
  if (!header?.grid || !isSound(header.grid) || !Array.isArray(header.parts)) throw damaged();
  const parts = header.parts.map(({ key, name, bytes }) => {
    end += bytes;
    return { key, name, deflated: content.subarray(end - bytes, end) };
  });
  if (end !== content.length) throw damaged();
  return { grid: header.grid, parts };
}
