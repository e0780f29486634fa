import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { link, mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { removePatiently, renamePatiently } from './rename.ts';

/** After a power cut the file holds the old content or all of the new. */
export async function writeDurably(
  file: string,
  content: string | Uint8Array,
  mode = 0o644,
): Promise<void> {
  await createDurably(file, async (temporary) => {
    await using handle = await open(temporary, 'wx', mode);
    await handle.writeFile(content);
  });
}

/** Like `writeDurably`, for content that `produce` writes to the path it is given. */
export async function createDurably(
  file: string,
  produce: (temporary: string) => Promise<unknown>,
): Promise<void> {
  const temporary = `${file}.${randomUUID()}.tmp`;
  await mkdir(dirname(file), { recursive: true });
  try {
    await produce(temporary);
    await flush(temporary, 'r+');
    await renamePatiently(temporary, file);
  } catch (error) {
    await removePatiently(temporary);
    throw error;
  }
  await flushFolderOf(file);
}

/** Like `writeDurably`, but a file that exists stays. Of two processes that try at once, one wins. */
export async function createOnce(file: string, content: string, mode: number): Promise<void> {
  const draft = `${file}.${randomUUID()}.tmp`;
  await writeDurably(draft, content, mode);
  try {
    await link(draft, file);
  } catch {
    // Not every file system has hard links.
    if (!existsSync(file)) await renamePatiently(draft, file);
  } finally {
    await removePatiently(draft);
  }
  await flushFolderOf(file);
}

export async function flushFolderOf(file: string): Promise<void> {
  // Windows cannot open a folder, and journals the rename itself.
  if (process.platform !== 'win32') await flush(dirname(file), 'r');
}

async function flush(path: string, flags: string): Promise<void> {
  await using handle = await open(path, flags);
  await handle.sync();
}
