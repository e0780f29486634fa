import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { StationError } from '../../shared/errors.ts';
import { IMAGE_ENDING } from '../imaging/collections.ts';

/** An image to teach a tool. */
export interface Example {
  file: string;
  name?: string;
}

/** All are in transfer at once, beside the image to judge and a calibration, and a station takes 64. */
const MOST_EXAMPLES = 60;

/** `red=cap.png` names its example, unless that is the name of a file. */
function exampleOf(text: string): Example {
  const [, name, file] = /^([^=/\\]+)=(.+)$/s.exec(text) ?? [];
  return file && !existsSync(text) ? { file, name } : { file: text };
}

/** A folder stands for the images that lie directly in it, by name. Anything else stands for itself. */
async function filesAt(path: string): Promise<string[]> {
  const names = await readdir(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOTDIR' || error.code === 'ENOENT') return null;
    throw new StationError('unavailable', `${path} cannot be read: ${error.message}`);
  });
  if (!names) return [path];
  // macOS leaves a hidden file with the same ending beside each image on a stick.
  const images = names.filter((name) => IMAGE_ENDING.test(name) && !name.startsWith('.'));
  if (images.length === 0) throw new StationError('not_found', `${path} holds no images.`);
  return images.sort().map((name) => join(path, name));
}

/** The images that the values of `--teach` name. */
export async function examplesIn(texts: string[]): Promise<Example[]> {
  const examples: Example[] = [];
  for (const { file: path, name } of texts.map(exampleOf)) {
    for (const file of await filesAt(path)) examples.push({ file, name });
  }
  if (examples.length > MOST_EXAMPLES)
    throw new StationError(
      'too_large',
      `--teach names ${examples.length} images; the limit is ${MOST_EXAMPLES}.`,
    );
  return examples;
}
