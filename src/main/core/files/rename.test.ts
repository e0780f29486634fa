import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../../test/scratch.ts';
import { visitSources } from '../../../../test/sources.ts';
import { writeDurably } from './durable.ts';
import { renamePatiently, renamePatientlySync } from './rename.ts';

/** Refuses the first renames with a code, as Windows does while a scanner has the file open. */
const scanner = vi.hoisted(() => ({
  code: '',
  refusals: 0,
  tries: 0,
  admit() {
    if (scanner.tries++ >= scanner.refusals) return;
    throw Object.assign(new Error(scanner.code), { code: scanner.code });
  },
}));
vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const rename = async (from, to) => {
    scanner.admit();
    await real.rename(from, to);
  };
  return { ...real, rename };
});
vi.mock('node:fs', async (original) => {
  const real = await original();
  const renameSync = (from, to) => {
    scanner.admit();
    real.renameSync(from, to);
  };
  return { ...real, renameSync };
});

function lockedFiles(platform, code, refusals) {
  const folder = scratchFolder();
  const [from, to] = [join(folder, 'new'), join(folder, 'old')];
  writeFileSync(from, 'new');
  writeFileSync(to, 'old');
  Object.assign(scanner, { code, refusals, tries: 0 });
  const system = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => system.mockRestore());
  return { folder, from, to };
}

describe.each([
  ['a rename', renamePatiently],
  ['a blocking rename', async (from, to) => renamePatientlySync(from, to)],
])('%s', (_, rename) => {
  test.each([
    ['win32', 'EPERM'],
    ['win32', 'EACCES'],
    ['win32', 'EBUSY'],
    ['linux', 'EBUSY'],
  ])('on %s outlasts a short %s', async (platform, code) => {
    const { from, to } = lockedFiles(platform, code, 3);
    await rename(from, to);
    expect(readFileSync(to, 'utf8')).toBe('new');
  });

  test.each([
    ['win32', 'ENOENT'],
    ['win32', 'EXDEV'],
    ['linux', 'EACCES'],
  ])('on %s fails with %s at the first try', async (platform, code) => {
    const { from, to } = lockedFiles(platform, code, 1);
    await expect(rename(from, to)).rejects.toMatchObject({ code });
  });

  test('gives up on a lock that stays, and leaves both files', async () => {
    const { from, to } = lockedFiles('win32', 'EPERM', Number.POSITIVE_INFINITY);
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    await Promise.all([
      expect(rename(from, to)).rejects.toMatchObject({ code: 'EPERM' }),
      vi.runAllTimersAsync(),
    ]);
    expect([readFileSync(from, 'utf8'), readFileSync(to, 'utf8')]).toEqual(['new', 'old']);
  });
});

test('a save outlasts a lock, and leaves no other file', async () => {
  const { folder, to } = lockedFiles('win32', 'EPERM', 2);
  await writeDurably(to, 'saved');
  expect([readFileSync(to, 'utf8'), readdirSync(folder)]).toEqual(['saved', ['new', 'old']]);
});

test("no other source can reach Node's own rename", () => {
  const canRename = ({ imported }) =>
    /^(rename(Sync)?|promises|default)$/.test(imported?.name ?? 'default');
  const found = new Set();
  visitSources('src/main', (node, path) => {
    const isOfFiles = /^(node:)?fs(\/promises)?$/.test(node.source?.value ?? '');
    if (isOfFiles && (node.specifiers?.some(canRename) ?? true)) found.add(path);
  });
  expect([...found]).toEqual([join('core', 'files', 'rename.ts')]);
});
