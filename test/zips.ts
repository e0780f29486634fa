import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { openZip } from '../src/main/core/zip/reader.ts';
import { scratchFolder } from './scratch.ts';

/** By another writer than ours. A name is written as given, even one that no writer would take. */
export async function zipOf(entries, options = () => ({})) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of entries) {
    if (name.endsWith('/')) zip.addEmptyDirectory(name);
    else {
      zip.addBuffer(Buffer.from(content), 'x', options(name));
      zip.entries.at(-1).utf8FileName = Buffer.from(name);
    }
  }
  zip.end();
  return buffer(zip.outputStream);
}

export async function unzip(bytes) {
  const file = join(scratchFolder(), 'archive.zip');
  writeFileSync(file, bytes);
  await using zip = await openZip(file, 'archive.zip');
  const entries = new Map();
  for (const [name, entry] of zip.entries) entries.set(name, await buffer(entry.read()));
  return entries;
}
