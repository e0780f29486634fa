import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Writes text, bytes, or anything else as JSON, and returns the folder. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isData = typeof content === 'object' && !Buffer.isBuffer(content);
    writeFileSync(join(folder, name), isData ? JSON.stringify(content) : content);
  }
  return folder;
}
