import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { writeFiles } from '../../../test/files.ts';
import { scratchFolder } from '../../../test/scratch.ts';
import { linkSightline } from './scaffold.ts';

// As on a memory stick or a network share.
vi.mock('node:fs/promises', async (original) => ({
  ...(await original()),
  symlink: () => Promise.reject(Object.assign(new Error('No links'), { code: 'ENOTSUP' })),
}));

function installation(version) {
  const testing = { types: './types/testing.d.ts', default: './testing.cjs' };
  const exports = { './testing': testing, './package.json': './package.json' };
  return writeFiles(join(scratchFolder(), 'Programme für Prüfungen'), {
    'package.json': { version, exports },
    'testing.cjs': `exports.version = '${version}';`,
    'types/testing.d.ts': 'export const version: string;',
  });
}

test('on a disk without links an extension finds the code and types of the present Sightline', async () => {
  const folder = writeFiles(scratchFolder(), {
    'extension.json': { name: 'acme', version: '1.0.0', sdk: '*', main: 'index.mts' },
    'index.mts': "import { version } from 'sightline/testing'; console.log(version.trim());",
  });
  const run = (...args) => String(execFileSync(process.execPath, args, { cwd: folder }));
  for (const version of ['1.0.0', '2.0.0']) {
    await linkSightline(folder, installation(version));
    expect(run('index.mts')).toBe(`${version}\n`);
  }
  const tsc = join(process.cwd(), 'node_modules/typescript/bin/tsc');
  expect(run(tsc, '--strict', '--noEmit', '--module', 'nodenext', 'index.mts')).toBe('');
});
