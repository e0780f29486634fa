import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { InputOf, OutputOf } from '../../shared/contract/index.ts';
import { LogLine, logLevels } from '../../shared/contract/service.ts';

const CHUNK_BYTES = 128 * 1024;
/** The present file and the one before. A viewer asks often, so older ones are left to the disk. */
const FILES = ['sightline.log', 'sightline.log.1'];

async function* linesFromEnd(file: string): AsyncGenerator<string> {
  await using handle = await open(file).catch(() => undefined);
  let end = (await handle?.stat())?.size ?? 0;
  let rest = Buffer.alloc(0);
  while (handle && end > 0) {
    const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, end));
    end -= chunk.length;
    await handle.read(chunk, 0, chunk.length, end);
    const bytes = Buffer.concat([chunk, rest]);
    // Up to its first line end, a chunk belongs to a line that began in the one before.
    const firstEnd = bytes.indexOf('\n');
    const start = end === 0 ? 0 : firstEnd < 0 ? bytes.length : firstEnd;
    rest = bytes.subarray(0, start);
    yield* bytes.toString('utf8', start).split('\n').reverse();
  }
}

/** A power cut may leave half a line. */
function parseLine(text: string): LogLine | undefined {
  try {
    const { time, level, msg: message = '', ...details } = JSON.parse(text);
    return LogLine.parse({ time, level, message, details });
  } catch {
    return undefined;
  }
}

export async function readLog(
  dataFolder: string,
  { level, search, limit }: Required<InputOf<'logs.list'>>,
): Promise<OutputOf<'logs.list'>> {
  const words =
    search
      .toLowerCase()
      .match(/\S+/g)
      ?.map((word) => JSON.stringify(word).slice(1, -1)) ?? [];
  const levels = logLevels.slice(logLevels.indexOf(level));
  const lines: LogLine[] = [];
  for (const file of FILES) {
    for await (const text of linesFromEnd(join(dataFolder, 'logs', file))) {
      const lower = text.toLowerCase();
      const line = words.every((word) => lower.includes(word)) ? parseLine(text) : undefined;
      if (!line || !levels.includes(line.level)) continue;
      if (lines.length === limit) return { lines, more: true };
      lines.push(line);
    }
  }
  return { lines, more: false };
}
