import { open } from 'node:fs/promises';
import { reasonOf, StationError } from '../../../shared/errors.ts';
import type { Json } from '../../../shared/json.ts';
import { phrase, phraseOf } from '../../../shared/phrase.ts';
import { checkDocumentSize, type DocumentFormat, parseDocument } from './document.ts';
import { decodeText } from './text.ts';

/** The bytes of a file that a person has saved, within the limit for documents. */
export async function readSavedFile(file: string, name = file): Promise<Uint8Array> {
  try {
    await using handle = await open(file);
    const stats = await handle.stat();
    if (stats.isDirectory()) {
      const text = phrase('file.saved-is-folder', '{name} is a folder. Choose a file.', { name });
      throw new StationError('unavailable', text);
    }
    checkDocumentSize(stats.size, name);
    return await handle.readFile();
  } catch (error) {
    if (error instanceof StationError) throw error;
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') {
      throw new StationError(
        'not_found',
        phrase('file.missing', '{name} does not exist.', { name }),
      );
    }
    throw new StationError(
      'unavailable',
      phrase('file.unreadable', '{name} cannot be read: {cause}', {
        name,
        cause: phraseOf(reasonOf(error).replace(file, name)),
      }),
    );
  }
}

export async function readDocument(file: string, format: DocumentFormat): Promise<Json> {
  return parseDocument(decodeText(await readSavedFile(file), file), format, file);
}
