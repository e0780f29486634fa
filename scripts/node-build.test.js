import { hash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { create } from 'tar';
import { expect, onTestFinished, test } from 'vitest';
import { fetchNodeBuild } from '../packaging/node-build.js';
import { writeFiles } from '../test/files.ts';
import { scratchFolder } from '../test/scratch.ts';

const NAME = 'node-v24.1.0-linux-x64';

/** A mirror with the layout of the Node project's downloads. */
async function startMirror() {
  const cwd = scratchFolder();
  writeFiles(cwd, {
    [`${NAME}/bin/node`]: 'ELF',
    [`${NAME}/bin/npm`]: '',
    [`${NAME}/LICENSE`]: 'MIT',
  });
  const files = {
    [`${NAME}.tar.gz`]: await create({ cwd, gzip: true }, [NAME]).concat(),
    'win-arm64/node.exe': 'MZ',
  };
  const sums = Object.entries(files).map(([name, bytes]) => `${hash('sha256', bytes)}  ${name}\n`);
  files['SHASUMS256.txt'] = sums.join('');
  const server = createServer(({ url }, response) =>
    response.end(files[url.replace('/v24.1.0/', '')]),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const mirror = `http://127.0.0.1:${server.address().port}`;
  return {
    files,
    fetch: (target, folder) => fetchNodeBuild({ target, version: '24.1.0', folder, mirror }),
  };
}

test.for([
  ['linux-x64', 'node', 'ELF'],
  ['win32-arm64', 'node.exe', 'MZ'],
])(
  "an installer for %s gets the Node project's build and its licence",
  async ([target, name, content]) => {
    const [{ fetch }, folder] = [await startMirror(), scratchFolder()];
    await fetch(target, folder);
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual([
      'LICENSE',
      'bin',
      join('bin', name),
    ]);
    expect(readFileSync(join(folder, 'bin', name), 'utf8')).toBe(content);
  },
);

test('a build that does not match its checksum is refused', async () => {
  const { files, fetch } = await startMirror();
  files['win-arm64/node.exe'] = 'Another';
  await expect(fetch('win32-arm64', scratchFolder())).rejects.toThrow(
    'does not match the checksum',
  );
});
