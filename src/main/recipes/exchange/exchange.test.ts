import { randomBytes, randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { crc32, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { upload } from '../../../../test/transfers.ts';
import { unzip, zipOf } from '../../../../test/zips.ts';
import { FilePath } from '../../../shared/contract/devices.ts';
import { Name, RecipeTitle } from '../../../shared/contract/recipes.ts';
import fileCamera from '../../extensions/cameras/file/index.ts';
import { DeviceFiles } from '../device-files.ts';
import { fieldStation } from '../field.fixture.ts';
import { Contents } from '../file-contents.ts';

const blank = (options = {}) => fieldStation({ recipes: [], ...options });
const refused = (text) => ({ message: expect.stringMatching(text) });

/** Recipes a and b, where a has a variable, a file and an accent. */
async function source() {
  const station = await fieldStation();
  await station.call('variables.set', { name: 'level', value: 40 });
  await station.edit('a', 'percent', { __var: 'level' });
  await station.putFile(station.deviceId('a'), 'taught/Prüfung.png', 'pattern');
  await station.call('draft.renameDevice', {
    deviceId: station.deviceId('a'),
    name: 'Ringlicht ä',
  });
  await station.call('draft.commit', { id: 'a' });
  await station.call('recipes.update', { id: 'a', title: 'Gehäuse' });
  return station;
}

test('export then import on a blank station gives equal recipes', async () => {
  const valid = (schema, text) => text.filter((value) => schema.safeParse(value).data === value);
  const text = valid(RecipeTitle, fc.string({ unit: 'grapheme', minLength: 1, maxLength: 12 }));
  const id = fc.oneof(
    valid(Name, fc.stringMatching(/^[\w. -]{1,30}$/)),
    fc.constantFrom('..', '12', 'A', 'a', 'manifest.json', '__MACOSX', 'con', '__proto__'),
  );
  const params = fc.oneof(
    fc
      .dictionary(fc.stringMatching(/^[a-z]{1,5}$/), fc.jsonValue({ maxDepth: 2 }))
      .map(JSON.stringify),
    fc.constant('{"float":8000.0,"2":1,"1":9007199254740993,"bound":{"__var":"v"}}'),
  );
  const path = valid(
    FilePath,
    fc.array(text, { minLength: 1, maxLength: 2 }).map((parts) => parts.join('/')),
  );
  const device = fc.record({
    type: fc.constantFrom('anything', 'unheard-of'),
    name: text,
    params,
    files: fc.dictionary(path, fc.uint8Array(), { maxKeys: 3 }),
  });
  const recipe = fc.record({
    id,
    title: text,
    tags: fc.uniqueArray(text, { maxLength: 3 }),
    devices: fc.array(device, { maxLength: 3 }),
    numbered: fc.boolean(),
  });
  const recipes = fc.uniqueArray(recipe, { selector: ({ id }) => id, minLength: 1, maxLength: 4 });

  const property = fc.asyncProperty(recipes, async (made) => {
    const [from, to] = [await blank({ start: false }), await blank({ start: false })];
    const contents = await from.services.get(Contents);
    from.rows.setVariable('v', '2.50');
    for (const [at, { devices, numbered, ...heading }] of made.entries()) {
      const stored = [];
      for (const { files, ...rest } of devices) {
        const hashes = {};
        for (const [name, bytes] of Object.entries(files))
          hashes[name] = await contents.put([bytes]);
        stored.push({ id: randomUUID(), ...rest, files: hashes });
      }
      const created = '2026-03-01T08:15:30.123456789Z';
      from.rows.create({ ...heading, number: numbered ? 9 - at : null, created }, stored, {
        author: null,
        note: '',
      });
    }
    await to.import(await from.export(made.map(({ id }) => id)));

    expect(to.carried()).toEqual(from.carried());
    const bound = made.some(({ devices }) =>
      devices.some(({ params }) => params.includes('__var')),
    );
    expect([...to.rows.variables()]).toEqual(bound ? [['v', '2.50']] : []);
    const files = await to.services.get(DeviceFiles);
    for (const { id, devices } of made) {
      for (const [at, device] of devices.entries()) {
        for (const [name, bytes] of Object.entries(device.files)) {
          expect(new Uint8Array(await files.read(to.deviceId(id, at), name))).toEqual(bytes);
        }
      }
    }
    await Promise.all([from.stop(), to.stop()]);
  });
  await fc.assert(property, { numRuns: 20 });
});

test('an archive imports the same after it has been unpacked, edited and zipped again', async () => {
  const from = await source();
  const entries = [...(await unzip(await from.export(['a', 'b'])))];
  const renamed = (rename) => entries.map(([name, content]) => [rename(name), content]);
  const saved = (encode) =>
    entries.map(([name, content]) => [
      name,
      name.endsWith('.json') ? encode(String(content).replaceAll('\n', '\r\n')) : content,
    ]);
  const device = `a/${from.deviceId('a')}`;
  const variants = {
    'folder entries, in another order': [['a/'], [`${device}/`], ...entries.toReversed()],
    backslashes: renamed((name) => name.replaceAll('/', '\\')),
    macOS: [
      ...renamed((name) => `Stick/${name.normalize('NFD')}`),
      ['__MACOSX/Stick/a/._recipe.json', 'x'],
      [`Stick/${device}/.DS_Store`, 'x'],
    ],
    Windows: [
      ...renamed((name) => `New folder/${name}`),
      [`New folder/${device}/taught/Thumbs.db`, 'x'],
    ],
    'UTF-8 with a mark': saved((text) => `\ufeff${text}`),
    'UTF-16': saved((text) => Buffer.from(`\ufeff${text}`, 'utf16le')),
    ANSI: saved((text) => Buffer.from(text, 'latin1')),
  };
  for (const [name, variant] of Object.entries(variants)) {
    const to = await blank({ start: false });
    await to.import(await zipOf(variant, () => ({ compress: name !== 'Windows' })));
    expect(to.carried(), name).toEqual(from.carried().slice(0, 2));
  }
});

test('a bad file gets a message that names the cause, and nothing changes', async () => {
  const archive = await (await source()).export(['a']);
  const entries = await unzip(archive);
  const changed = (name, change) =>
    zipOf(new Map(entries).set(name, change(String(entries.get(name)))));
  const [file] = [...entries.keys()].filter((name) => name.endsWith('.png'));
  const stored = await zipOf(entries, () => ({ compress: false }));
  const claiming = (size) => {
    const bytes = Buffer.from(archive);
    for (const { index } of bytes
      .toString('latin1')
      .matchAll(new RegExp(`PK${String.fromCharCode(1, 2)}`, 'g')))
      bytes.writeUInt32LE(size, index + 24);
    return bytes;
  };
  const cases = [
    [archive.subarray(0, -30), /cut short/],
    ['', /is empty/],
    ['Dear colleague', /is not a \.slrecipe/],
    ['{"devices": {]', /line 1, column 14/],
    [await zipOf([['holiday.jpg', 'x']]), /no recipe\.json/],
    [
      Buffer.from(stored.toString('latin1').replace('pattern', 'pattErn'), 'latin1'),
      /Prüfung\.png.*bad checksum/,
    ],
    [await changed(file, () => 'other'), /does not match its checksum/],
    [await changed('a/recipe.json', (text) => text.replace('20', '20.5')), /a\/recipe\.json/],
    [
      await changed('variables.json', (text) => text.replace('40', '41')),
      /variables\.json.*checksum/,
    ],
    [
      await changed('manifest.json', (text) => text.replace('"version": 1', '"version": 2')),
      /newer Sightline/,
    ],
    [await changed('a/../../evil', () => 'x'), /leads out of the archive/],
    [await changed('C:\\evil', () => 'x'), /leads out of the archive/],
    [await zipOf(entries, (name) => (name === file ? { mode: 0o120777 } : {})), /is a link/],
    [claiming(0xf000_0000), /8 GiB/],
    [claiming(3), /damaged/],
    [await (await blank()).backUp(), /restore it on the Service screen/],
  ];
  const to = await fieldStation();
  const before = to.everything();
  for (const [content, message] of cases) {
    const choices = { recipes: [{ id: 'a', choice: 'keep-both' }] };
    await expect(to.import(content, choices), String(message)).rejects.toMatchObject(
      refused(message),
    );
  }
  expect(to.everything()).toEqual(before);
  expect(readdirSync(to.dataFolder)).not.toContain('files');
});

describe('onto a station that has recipes', () => {
  const replace = { recipes: [{ id: 'a', choice: 'replace' }], replaceActive: true };

  test('the preview shows differences, variables, types, hardware and secrets', async () => {
    const from = await fieldStation({ extensions: [fileCamera], start: false });
    await from.call('variables.set', { name: 'level', value: 40 });
    await from.edit('a', 'percent', { __var: 'level' });
    await from.call('draft.commit', { id: 'a' });
    const devices = [
      { type: 'anything', name: 'door', params: { password: 'hunter22' } },
      { type: 'file-camera', name: 'photos', params: { folder: 'not-here' } },
    ];
    await from.call('recipes.create', { title: 'c', number: 7, devices });
    const laser = {
      id: randomUUID(),
      type: 'laser',
      name: 'gauge',
      params: '{"mW":1.0}',
      files: {},
    };
    from.rows.revise('c', [...from.rows.get('c').devices, laser], null, { author: null, note: '' });
    const archive = await from.export(['a', 'b', 'c']);

    const to = await fieldStation({ extensions: [fileCamera] });
    await to.call('variables.set', { name: 'level', value: 5 });
    await to.call('recipes.update', { id: 'b', number: 7 });
    const { recipes, variables } = await to.preview(archive);
    expect(recipes).toMatchObject([
      {
        status: 'changed',
        ours: { active: true },
        differences: [{ device: 'ring', old: 10, new: { __var: 'level' } }],
      },
      { status: 'same', differences: [] },
      {
        status: 'new',
        problems: ['secret', 'hardware', 'unknown-type', 'number'].map((kind) => ({ kind })),
      },
    ]);
    expect(variables).toEqual([{ name: 'level', ours: 5, theirs: 40, usedBy: [] }]);
    expect(
      JSON.stringify([recipes, [...(await unzip(archive)).values()].map(String)]),
    ).not.toContain('hunter22');

    await to.import(archive, { recipes: [{ id: 'a', choice: 'skip' }] });
    expect(to.rows.get('c')).toMatchObject({ number: 4, devices: [{}, {}, laser] });
    expect((await to.call('recipes.list')).find(({ id }) => id === 'c').missingTypes).toEqual([
      'laser',
    ]);
    for (const at of [1, 0])
      await to.call('draft.removeDevice', { deviceId: to.deviceId('c', at) });
    await to.call('draft.commit', { id: 'c' });
    await expect(to.call('recipes.activate', { id: 'c' })).rejects.toMatchObject(refused(/laser/));
  });

  test('each conflict needs a choice, a replacement keeps history, and all can be undone', async () => {
    const archive = await (await source()).export(['a', 'b']);
    const to = await fieldStation();
    await to.call('variables.set', { name: 'level', value: 5 });
    const { basis } = await to.preview(archive);
    await to.set(11);
    const before = to.carried();
    const theirs = { variables: [{ name: 'level', choice: 'theirs' }] };
    await expect(to.import(archive)).rejects.toMatchObject(refused(/here already/));
    await expect(to.import(archive, { recipes: replace.recipes })).rejects.toMatchObject(
      refused(/active recipe/),
    );
    await expect(to.import(archive, replace)).rejects.toMatchObject(refused(/variable level/));
    await expect(to.import(archive, { ...replace, ...theirs, basis })).rejects.toMatchObject(
      refused(/since the preview/),
    );

    const recipes = [...replace.recipes, { id: 'b', choice: 'keep-both' }];
    const { importId } = await to.import(archive, { ...replace, ...theirs, recipes });
    expect(to.lit()).toEqual({ 'Ringlicht ä': 40, bar: 20 });
    expect(await to.active()).toMatchObject({
      title: 'Gehäuse',
      revision: 2,
      setAside: [{ revision: 1 }],
    });
    expect(to.rows.get('b_1')).toMatchObject({ title: 'b (b_1)', number: 4 });
    expect(await to.call('imports.last')).toMatchObject({ importId, replacedActive: true });

    await to.call('imports.undo', { importId });
    expect(to.carried()).toEqual(before);
    expect([to.lit(), await to.call('variables.list')]).toEqual([
      { ring: 10, bar: 20 },
      { level: 5 },
    ]);
  });

  test('an import that a running device refuses changes nothing, and a later edit bars the undo', async () => {
    const archive = await (await source()).export(['a']);
    const to = await fieldStation();
    await to.call('variables.set', { name: 'level', value: 13 });
    const before = to.everything();
    const keep = (choice) => ({ ...replace, variables: [{ name: 'level', choice }] });
    await expect(to.import(archive, keep('ours'))).rejects.toMatchObject(refused(/rejects 13/));
    expect([to.everything(), to.lit()]).toEqual([before, { ring: 10, bar: 20 }]);

    const { importId } = await to.import(archive, keep('theirs'));
    await to.set(77);
    await expect(to.call('imports.undo', { importId })).rejects.toMatchObject(
      refused(/changed since/),
    );
    expect(await to.call('imports.last')).toBeNull();
  });

  test("Pilatus's bare JSON keeps its order, its spelling, and the files that are here", async () => {
    const to = await source();
    const recipe = (id) =>
      `{"created":"2026-03-01T09:15:30+01:00","tags":[],"devices":{"${id}":{"device_type":"lamp","device_name":"x","params":{"percent":8.0}}}}`;
    const [ours, fresh] = [recipe(to.deviceId('a')), recipe(randomUUID())];
    const state = `{"active_id":"a","active_backup":${ours},"all":{"20":${fresh},"3":${fresh},"a":${ours}},"variables":{"cycle":250}}`;
    await to.import(state, replace, 'recipes.json');
    await to.import(fresh, {}, 'Box 7.json');
    expect(
      to
        .carried()
        .map(({ id, title }) => [id, title])
        .slice(3),
    ).toEqual([
      ['20', '20'],
      ['3', '3'],
      ['Box 7', 'Box 7'],
    ]);
    expect(to.rows.get('a')).toMatchObject({
      title: 'Gehäuse',
      devices: [{ params: '{"percent":8.0}', files: { 'taught/Prüfung.png': expect.any(String) } }],
    });
    expect(new Set(['20', '3', 'Box 7'].map((id) => to.deviceId(id))).size).toBe(3);
    await expect(
      to.import(state.replace('"tags"', '"colour":1,"tags"'), {}, 'recipes.json'),
    ).rejects.toMatchObject(refused(/colour: Unknown field/));
  });

  test('an import reports its progress, and a cancelled one leaves nothing', async () => {
    const from = await source();
    await from.putFile(from.deviceId('b'), 'large.png', randomBytes(2 ** 23));
    await from.call('draft.commit', { id: 'b' });
    const to = await blank();
    const job = randomUUID();
    to.client.watch(
      'jobs.get',
      { job },
      ({ value }) => value?.share > 0 && to.call('jobs.cancel', { job }),
    );
    const input = { upload: await upload(to.call, await from.export(['b'])), job };
    await expect(to.call('imports.apply', input)).rejects.toMatchObject({ code: 'aborted' });
    expect(to.carried()).toEqual([]);
  });
});

test('a .pilatusrecipe can be read as Pilatus reads, from local headers alone', async () => {
  const from = await source();
  await from.putFile(from.deviceId('a'), 'set/one.png', 'kept');
  await from.call('draft.commit', { id: 'a' });
  const archive = await from.export(['a', 'b'], 'pilatusrecipe');
  const entries = [];
  for (let at = 0; archive.readUInt32LE(at) === 0x0403_4b50; ) {
    const start = at + 30 + archive.readUInt16LE(at + 26) + archive.readUInt16LE(at + 28);
    const end = start + archive.readUInt32LE(at + 18);
    const content = inflateRawSync(archive.subarray(start, end));
    expect([archive[at + 6] & 8, archive[at + 8], archive.readUInt32LE(at + 14)]).toEqual([
      0,
      8,
      crc32(content),
    ]);
    entries.push([archive.toString('utf8', at + 30, start), content]);
    at = end;
  }
  const names = [
    'a/recipe.json',
    `a/${from.deviceId('a')}/set/one.png`,
    'b/recipe.json',
    'variables.json',
  ];
  expect(entries.map(([name]) => name)).toEqual(names);
  expect(entries[2][1].length).toBeGreaterThanOrEqual(entries[0][1].length);
  expect(Object.values(JSON.parse(entries[0][1]).devices)[0]).toEqual({
    device_type: 'lamp',
    device_name: 'Ringlicht a',
    params: { percent: { __var: 'level' } },
  });
  expect(archive.notices.join('\n')).toMatch(
    /no titles.*becomes "Ringlicht a".*type lamp.*Prüfung\.png/s,
  );

  const to = await blank();
  await to.import(archive);
  expect(to.carried().map(({ title }) => title)).toEqual(['a', 'b']);
});
