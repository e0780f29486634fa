import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { sharedData } from '../../../../test/outside.ts';
import { openConfig } from './config.fixture.ts';
import { fileProvider } from './providers.ts';
import { keyOf, leavesOf, merge, nodeAt, nodeOf, pathOf } from './tree.ts';

const codeOf = (read) => {
  try {
    return read();
  } catch ({ code }) {
    return code;
  }
};

test('each source outranks the ones before it, and every value knows its own', async () => {
  const from = (layer, names) => ({
    a: Object.fromEntries([...names].map((name) => [name, layer])),
  });
  const config = await openConfig(
    {
      'config.json': from('root', 'bcdefghij'),
      'settings.json': from('never', 'ab'),
      'config/A.yaml': 'a: {c: yaml, d: yaml}',
      'config/b.TOML': '[a]\nd = "toml"\ne = "toml"',
      'config/._b.TOML': '\0',
      'more/x.json': from('folder', 'ef'),
      '.env': 'SIGHTLINE_A__F=dotenv\nSIGHTLINE_A__G=dotenv',
    },
    {
      defaults: [['a', { a: 'default', b: 'default' }]],
      configPaths: ['more'],
      environment: { C5_A__G: 'c5', C5_A__H: 'c5', SIGHTLINE_A__H: 'own', SIGHTLINE_A__I: 'own' },
      flags: from('flag', 'ij'),
    },
  );
  await config.set('a.j', 'program');
  expect(config.keys('a').map((key) => `${config.get(key)} ${config.sourceOf(key).kind}`)).toEqual([
    'default default',
    'root file',
    'yaml file',
    'toml file',
    'folder file',
    'dotenv variable',
    'c5 variable',
    'own variable',
    'flag flag',
    'program program',
  ]);
  expect(config.sourceOf('a.c').name).toBe(join(config.dataFolder, 'config/A.yaml'));
});

test('variables become booleans and numbers, unless the schema says text; keys are no settings', async () => {
  const environment = {
    SIGHTLINE_LINE__CODE: '007',
    SIGHTLINE_LINE__POOL_SIZE: '007',
    SIGHTLINE_LINE__ON: 'TRUE',
    SIGHTLINE_LINE__HOSTS: 'a, b',
    SIGHTLINE_LINE__SERIAL: '12345678901234567890',
    SIGHTLINE_DATA: '/x',
    SIGHTLINE_SECRETKEY_A: 'key',
    C5_SECRETKEY_A: 'key',
    SIGHTLINE_SECRET_KEY: 'key',
    SIGHTLINE_BROKEN__: 'x',
  };
  const config = await openConfig({}, { environment });
  const line = { code: 7, pool_size: 7, on: true, hosts: 'a, b', serial: '12345678901234567890' };
  expect(config.get('')).toEqual({ line });
  const schema = z.object({ code: z.string(), pool_size: z.int(), hosts: z.array(z.string()) });
  expect(config.section('line', schema)).toEqual({ code: '007', pool_size: 7, hosts: ['a', 'b'] });
});

// biome-ignore-start lint/suspicious/noTemplateCurlyInString: they are the files' own placeholders
test('a file reads the environment as text, and reading an unset variable is an error', async () => {
  const files = {
    'a.json': '{"port": ${PORT}, "url": "x://${HOST}/${NONE:-y}", "list": ["$${PORT}"]}',
    '.env': 'HOST=\'a", "b\'',
  };
  const config = await openConfig(files, { environment: { PORT: '502' } });
  expect(config.get('')).toEqual({ port: '502', url: 'x://a", "b/y', list: ['${PORT}'] });
  expect(config.get('port', z.int())).toBe(502);
  const lacking = await openConfig(files);
  expect(lacking.get('url')).toBe(config.get('url'));
  expect(() => lacking.get('port')).toThrow(
    /port \(from file .*a.json\) reads the variable PORT, which is not set/,
  );
});
// biome-ignore-end lint/suspicious/noTemplateCurlyInString: see above

test('reading by path, with a distinct error for each way to fail', async () => {
  const config = await openConfig({
    'a.json': `{"db": {"port": 1, "a.b": 2, "pin": "enc:v2:${'A'.repeat(64)}"}, "__proto__": {"x": 1}}`,
  });
  const db = config.branch('db');
  expect([config.exists('db'), config.pathExists('db'), db.exists('port')]).toEqual([
    false,
    true,
    true,
  ]);
  expect(db.keys()).toEqual(['a\\.b', 'pin', 'port']);
  expect([db.get('a\\.b'), config.keys('d'), {}.x]).toEqual([2, [], undefined]);
  expect(codeOf(() => db.get('toString'))).toBe('not_found');
  expect(codeOf(() => db.get('port', z.string()))).toBe('wrong_type');
  expect(codeOf(() => config.get('db'))).toBe('decryption_failed');
  expect(() => db.get('pin')).toThrow('The secret at db.pin cannot be decrypted');
  await config.set('db.port', 3);
  expect(db.get('port')).toBe(3);
});

test.each([
  ['a.json', '{\n  "password": "hush" x}', /a.json, line 2, column 22, is not valid JSON/],
  ['a.json', '{"folder": "C:\\images hush"}', /backslash must be written twice/],
  ['a.json', '["hush"]', /must hold names/],
  ['a.json', `${'{"a":'.repeat(70)}1${'}'.repeat(70)}`, /deeper than 64/],
  ['config/a.yaml', 'a: 1\n\tb: hush', /a.yaml, line \d, column \d+, is not valid YAML/],
  ['config/a.yaml', 'a: &a [*a]', /alias/],
  ['config/a.toml', 'a = 1\nb = hush', /a.toml, line 2, column 5, is not valid TOML/],
  ['.env', 'A=1\nSIGHTLINE_A hush', /.env, line 2/],
  ['.env', 'A= "hush', /.env, line 1/],
])('a broken %s is named with its place, and is not quoted', async (name, text, message) => {
  const error = await openConfig({ [name]: text }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'parse_failed', message: expect.stringMatching(message) });
  expect(error.message).not.toContain('hush');
});

test('files read the same in the encodings and line ends that editors save', async () => {
  const files = {
    'a.json': '// Zelle\n{"a": "Größe",}\n',
    'config/b.yaml': 'b: Größe\n',
    'config/c.toml': 'c = "Größe"\n',
    '.env': '# Zelle\nexport SIGHTLINE_D = "Größe" # why\n\n',
  };
  const savers = [
    (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1'),
  ];
  for (const save of savers) {
    const saved = Object.entries(files).map(([name, text]) => [name, save(text)]);
    const config = await openConfig(Object.fromEntries(saved));
    expect(config.get('')).toEqual({ a: 'Größe', b: 'Größe', c: 'Größe', d: 'Größe' });
  }
});

test('edits load by themselves, quick ones are heard as one, and a broken one keeps the values', async () => {
  const counted = [];
  const config = await openConfig(
    { 'a.json': { a: { b: 1 } } },
    { hooks: [{ count: (event) => counted.push(event) }] },
  );
  onTestFinished(config.follow());
  const heard = { a: [], 'a.b': [], other: [] };
  for (const key of Object.keys(heard)) config.subscribe(key, (change) => heard[key].push(change));

  config.write({ 'config/new.yaml': 'a: {b: 2}' });
  await expect.poll(() => heard['a.b']).toEqual([{ old: 1, new: 2 }]);
  config.write({ 'config/new.yaml': 'a: {b: ' });
  await expect.poll(() => config.failure?.code).toBe('parse_failed');
  expect(config.get('a.b')).toBe(2);

  await Promise.all([3, 4, 5].map((value) => config.set('a.b', value)));
  await expect.poll(() => heard.a.at(-1)).toEqual({ old: { b: 2 }, new: { b: 5 } });
  expect([heard.a.length, heard.other]).toEqual([2, []]);
  expect(new Set(counted)).toEqual(new Set(['load', 'change', 'load_failure', 'set']));
});

test('providers fill their sections, are asked again, and can be outranked', async () => {
  let asked = 0;
  const counter = { name: 'counter', provide: ({ step }, key) => ({ key, count: ++asked * step }) };
  const files = { 'a.json': { n: { '.provider': 'counter', '.refresh': 0.01, step: 10 } } };
  const config = await openConfig(files, {
    providers: [counter],
    environment: { C5_N__KEY: 'own' },
  });
  expect([config.get('n'), config.sourceOf('n.count')]).toEqual([
    { key: 'own', count: 10 },
    { kind: 'provider', name: 'counter' },
  ]);
  onTestFinished(config.follow());
  await expect.poll(() => config.get('n.count')).toBeGreaterThan(10);
  const failed = await openConfig({ 'a.json': { n: { '.provider': 'file', path: 'gone' } } });
  expect(() => failed.get('n')).toThrow(/The provider file failed for n .*gone does not exist/);
});

describe('merging', () => {
  const { document } = fc.letrec((tie) => ({
    document: fc.dictionary(fc.constantFrom('a', 'b', '__proto__', 'c.d'), tie('value'), {
      noNullPrototype: true,
    }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.nat(3), fc.constant(null), fc.array(fc.nat(3))),
      tie('document'),
    ),
  }));

  test('a value survives exactly when no later layer has one at, above or below its key', () => {
    fc.assert(
      fc.property(fc.array(document, { minLength: 1, maxLength: 4 }), (documents) => {
        const layers = documents.map((content, name) => nodeOf(content, () => ({ name })));
        const related = (a, b) => a.every((name, at) => at >= b.length || name === b[at]);
        const survivors = layers.flatMap((layer, at) => {
          const later = layers.slice(at + 1).flatMap((other) => leavesOf(other));
          return leavesOf(layer).filter(([path]) => !later.some(([other]) => related(path, other)));
        });
        const merged = layers.reduce(merge);
        expect(leavesOf(merged)).toHaveLength(survivors.length);
        for (const [path, leaf] of survivors) expect(nodeAt(merged, path)).toBe(leaf);
      }),
      { numRuns: 300 },
    );
  });

  test('any names make a key that leads back to them', () => {
    const name = fc.string({ unit: fc.constantFrom('a', '.', '\\', '\n'), minLength: 1 });
    fc.assert(
      fc.property(fc.array(name), (path) => void expect(pathOf(keyOf(path))).toEqual(path)),
    );
  });
});

describe("c5store's fixtures", () => {
  test('merge, with and without the provider', async ({ skip }) => {
    const folder = sharedData('c5store', skip);
    const configPaths = [join(folder, 'configs/test/config')];
    const plain = await openConfig({}, { configPaths });
    expect(plain.get('')).toMatchObject({
      example: {
        foo: 'BAR',
        scalar: 'value',
        test: { my: 'app', and: 1 },
        another_map: { key1: 'common_val1', key2: 'common_val2' },
      },
      database: { host: 'db.local.com', port: 5433, user: 'local_user' },
      common_only: { deep: { key: true } },
      bill: { barr: 'AG' },
      list_of_items: ['Does', 'This', 'work?'],
    });
    expect(plain.pathExists('example.junk')).toBe(false);
    expect(plain.warnings[0]).toContain('no provider named resources');

    const providers = [fileProvider('resources', join(folder, 'resources'))];
    const config = await openConfig({}, { configPaths, providers });
    expect(config.get('example.junk')).toEqual({ some: 'data', very: 'doge' });
    expect(config.get('example.secret.ur_secret')).toEqual({ is: 'safe', with: 'me', lol: 7 });
    expect(Buffer.from(config.getBytes('bill.bullshit'))).toEqual(
      readFileSync(join(folder, 'resources/pub_data')),
    );
  });

  test('secrets', async ({ skip }) => {
    const folder = sharedData('c5store', skip);
    const key = /variable form: `(.+)`/.exec(readFileSync(join(folder, 'README.md'), 'utf8'))[1];
    const configPaths = ['configs/secret_test', 'resources/test_e2e_secrets.yaml'].map((path) =>
      join(folder, path),
    );
    const config = await openConfig(
      {},
      { configPaths, environment: { C5_SECRETKEY_TEST_LOCAL: key } },
    );
    const texts = ['a_secret', 'hello_secret', 'secrets.api_key', 'secrets.raw_key'];
    expect(texts.map((name) => config.get(name))).toEqual([
      'abcd',
      'Hello World',
      'secret-key-123',
      'byte-data',
    ]);
    const hex = (name) => Buffer.from(config.getBytes(name)).toString('hex');
    expect([hex('secrets.app_id'), hex('secrets.timeout')]).toEqual([
      '00000037',
      '4000000000000000',
    ]);
    expect(() => config.get('bad_secret')).toThrow('The secret at bad_secret cannot be decrypted');
  });
});
