import { chmodSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writeFiles } from '../../../test/files.ts';
import { scratchFolder } from '../../../test/scratch.ts';
import { flushTree } from './package.ts';

test('on Windows a read-only file of a package is made writable, which a flush needs there', async () => {
  const folder = writeFiles(scratchFolder(), { 'lib/index.js': '' });
  const file = join(folder, 'lib/index.js');
  chmodSync(file, 0o444);
  const system = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => system.mockRestore());
  await flushTree(folder);
  expect(statSync(file).mode & 0o200).toBe(0o200);
});
