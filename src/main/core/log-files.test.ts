import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { openLogFiles } from './log-files.ts';

test('logs rotate by size and only the newest files are kept', async () => {
  const folder = scratchFolder();
  const { log, close } = openLogFiles(folder, { size: '1K', files: 3 });
  for (let line = 1; line <= 200; line++) log.info(`line ${line}.`);
  await close();
  const names = readdirSync(join(folder, 'logs')).sort();
  expect(names).toEqual(['sightline.log', 'sightline.log.1', 'sightline.log.2']);
  const text = names.map((name) => readFileSync(join(folder, 'logs', name), 'utf8')).join('');
  expect(text).toContain('line 200.');
  expect(text).not.toContain('line 1.');
});
