import { join } from 'node:path';
import { type Logger, pino } from 'pino';
import { createStream, type FileSize } from 'rotating-file-stream';

export interface LogFiles {
  log: Logger;
  close(): Promise<void>;
}

/** JSON lines in `logs/sightline.log`, which rotates by size into `sightline.log.1` and on. */
export function openLogFiles(
  dataFolder: string,
  { size = '10M', files = 10 }: { size?: FileSize; files?: number } = {},
): LogFiles {
  const stream = createStream('sightline.log', {
    path: join(dataFolder, 'logs'),
    size,
    rotate: files - 1,
  });
  // A full disk must not stop the line.
  stream.on('error', (error) => console.error(`The log cannot be written: ${error.message}`));
  const destination = {
    write: (line: string): void => void (stream.writable && stream.write(line)),
  };
  const options = {
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
  };
  return {
    log: pino(options, destination),
    close: () => new Promise((resolve) => (stream.writable ? stream.end(resolve) : resolve())),
  };
}
