import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { examplesIn } from './examples.ts';

function folderWith(names) {
  const folder = mkdtempSync(join(tmpdir(), 'sightline-examples-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of names) writeFileSync(join(folder, name), '');
  return folder;
}

test('a folder stands for its images, and a name is given to each', async () => {
  const folder = folderWith(['b.JPG', 'a.png', '._a.png', 'notes.txt']);
  expect(await examplesIn([`red=${folder}`, join(folder, 'a.png')])).toEqual([
    { file: join(folder, 'a.png'), name: 'red' },
    { file: join(folder, 'b.JPG'), name: 'red' },
    { file: join(folder, 'a.png') },
  ]);
});

test('a folder with no images, or with too many, is refused', async () => {
  await expect(examplesIn([folderWith(['notes.txt'])])).rejects.toThrow('holds no images');
  const many = folderWith(Array.from({ length: 61 }, (_, at) => `${at}.png`));
  await expect(examplesIn([many])).rejects.toThrow('61 images; the limit is 60');
});
