import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { readSavedText, SavedText } from './edit/saved-text.ts';
import { atKey, sealAt } from './forms/at.ts';
import { inlineKey, sealInline } from './forms/inline.ts';
import { finishRotation } from './journal.ts';
import { rotate, undoRotation } from './rotation.ts';
import { secretsIn, stationFiles } from './search.ts';
import { decryptText, encryptText } from './text-file.ts';
import { Vault } from './vault.ts';

/** Counts the renames by which files change. At zero one fails; with `dead`, so does all after it. */
const disk = vi.hoisted(() => ({ left: Number.POSITIVE_INFINITY, dead: false }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const failing =
    (call, counts) =>
    async (...args) => {
      if (counts) disk.left--;
      if (disk.dead ? disk.left <= 0 : counts && disk.left === 0) throw new Error('No power');
      return call(...args);
    };
  return { ...real, rename: failing(real.rename, true), rm: failing(real.rm, false) };
});

async function station(variables = {}) {
  const dataFolder = scratchFolder();
  const places = { dataFolder, variables: () => variables };
  const vault = new Vault(places);
  const c5 = JSON.stringify(await vault.seal('pw-one'));
  const inline = sealInline(await inlineKey.current(places), Buffer.from('pw-two'));
  const at = sealAt(await atKey.current(places), Buffer.from('pw-three'));
  mkdirSync(join(dataFolder, 'config'));
  writeFileSync(join(dataFolder, '.env'), `A="${at}"\n`);
  writeFileSync(join(dataFolder, 'config/a.yaml'), `# plain-word\na: &a ${c5}\nb: *a\n`);
  writeFileSync(join(dataFolder, 'config/b.toml'), `url = "u:${inline}@h"\n`);
  const files = await stationFiles(dataFolder);
  const contents = () => files.map((file) => readFileSync(file, 'utf8'));
  const opened = async () => {
    const saved = await Promise.all(files.map(readSavedText));
    const values = saved.flatMap((file) => secretsIn(file, vault).map(({ value }) => value));
    // The last three stand for secrets in recipe revisions, which no rotation rewrites.
    const all = [...values, JSON.parse(c5), inline, at];
    return Promise.all(all.map(async (value) => `${Buffer.from(await vault.open(value, 'x'))}`));
  };
  return { places, files, contents, opened, keys: join(dataFolder, 'keys') };
}

const plaintexts = ['pw-three', 'pw-one', 'pw-one', 'u:pw-two@h', 'pw-one', 'pw-two', 'pw-three'];
const changed = (before, after) => after.filter((text, at) => text !== before[at]).length;

test('a rotation replaces keys and secrets, keeps the old ones open, and can be undone', async () => {
  const { places, files, contents, opened, keys } = await station();
  const [before, keysBefore] = [contents(), readdirSync(keys)];
  const { backup } = await rotate(places, files);
  expect(changed(before, contents())).toBe(3);
  expect(await opened()).toEqual(plaintexts);
  expect(
    readdirSync(keys).filter((name) => name.startsWith('station-') && keysBefore.includes(name)),
  ).toEqual([]);
  expect(Object.keys(JSON.parse(readFileSync(backup, 'utf8')))).toEqual(['.c5encval']);
  expect(statSync(backup).mode & 0o777).toBe(0o600);

  const rotated = contents();
  writeFileSync(files[0], '# edited\n', { flag: 'a' });
  await expect(undoRotation(places)).rejects.toThrow(/changed since/);
  await undoRotation(places, true);
  expect(contents()).toEqual(before);
  expect(await opened()).toEqual(plaintexts);
  writeFileSync(files[2], rotated[2]);
  expect(await opened()).toEqual(plaintexts);
});

test('one secret that does not open, or a key from outside, leaves all as it was', async () => {
  const { places, files, contents, keys } = await station();
  const before = contents();
  const bad = join(places.dataFolder, 'z.txt');
  writeFileSync(bad, `SECRET(${'2'.repeat(50)})`);
  await expect(rotate(places, [...files, bad])).rejects.toThrow(/line 1 of .*z.txt/);
  const variables = () => ({
    SIGHTLINE_SECRET_KEY: readFileSync(join(keys, 'secret.key'), 'utf8'),
  });
  await expect(rotate({ ...places, variables }, files)).rejects.toThrow(/SIGHTLINE_SECRET_KEY/);
  expect(contents()).toEqual(before);
  expect(readdirSync(keys)).not.toContain('retired');
});

test.for([true, false])(
  'with a write failing at any step (for good: %s) it is all or nothing',
  async (dead) => {
    const outcomes = new Set();
    for (let step = 1, finished = false; !finished; step++) {
      const { places, files, contents, opened } = await station();
      const before = contents();
      Object.assign(disk, { left: step, dead });
      finished = await rotate(places, files).then(
        () => true,
        () => false,
      );
      disk.left = Number.POSITIVE_INFINITY;
      expect(await opened()).toEqual(plaintexts);
      if (dead) await finishRotation(places);
      outcomes.add(changed(before, contents()));
      expect(await opened()).toEqual(plaintexts);
      expect(readdirSync(join(places.dataFolder, 'config'))).toEqual(['a.yaml', 'b.toml']);
    }
    expect([...outcomes]).toEqual([0, 3]);
  },
);

test('a text file comes back from its secrets, but an escape that would change is refused', async () => {
  const { places } = await station();
  const file = (name, text) => new SavedText(name, Buffer.from(text));
  const { edited } = await encryptText(file('a.ini', 'a=ENCRYPT(ä b)\r\nb=ENCRYPT()\r\n'), places);
  expect(`${edited.bytes}`).toMatch(/^a=SECRET\(\w+\)\r\nb=SECRET\(\w+\)\r\n$/);
  expect(`${(await decryptText(edited, places)).edited.bytes}`).toBe('a=ä b\r\nb=\r\n');
  await expect(encryptText(file('a.json', '{\n"a": "ENCRYPT(x\\"y)"}'), places)).rejects.toThrow(
    /line 2: .* escape/,
  );
});
