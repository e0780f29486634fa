import fc from 'fast-check';
import { stringify as toToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { stringify as toYaml } from 'yaml';
import { valueAt } from '../../../shared/json.ts';
import { valuesOf, withValue } from './config-file.ts';
import { resolveKeyPath } from './key-path.ts';
import { SavedText } from './saved-text.ts';

function set(name, content, keyPath, value) {
  const file = new SavedText(name, Buffer.from(content));
  return withValue(file, resolveKeyPath(valuesOf(file), keyPath), value);
}

test.for([
  [
    'yaml',
    '# top\na:   1 # one\nb: old  # two\n---\nb: 2\n',
    'b',
    '# top\na:   1 # one\nb: "S"  # two\n---\nb: 2\n',
  ],
  [
    'yaml',
    'a:\n    b: 1 # one\n\n# next\nc: 2',
    'a.d.e',
    'a:\n    b: 1 # one\n    d:\n      e: "S"\n\n# next\nc: 2',
  ],
  ['yaml', 'a: # none\nb:\n', 'a', 'a: "S" # none\nb:\n'],
  ['yaml', 'a: 1\nb:\n', 'b.c', 'a: 1\nb: { "c": "S" }\n'],
  ['yaml', 'a: | # key\n  x\n  y\nb: 1\n', 'a', 'a: "S" # key\nb: 1\n'],
  ['yaml', 'u:\n- n: a\n- n: b\n', 'u[n = "a"].t', 'u:\n- n: a\n  t: "S"\n- n: b\n'],
  ['yaml', 'a: &p x\nb: *p\n', 'a', 'a: &p "S"\nb: *p\n'],
  ['yaml', '# only this', 'a', '# only this\na: "S"\n'],
  ['json', '{\n\t"a": 1 // one\n}', 'b', '{\n\t"a": 1, // one\n\t"b": "S"\n}'],
  ['json', '{"a": [1, /* c */ 2,],}', 'a[1]', '{"a": [1, /* c */ "S",],}'],
  ['json', '{\n  "a": 1,\n}', '"b.c"', '{\n  "a": 1,\n  "b.c": "S",\n}'],
  ['json', '', 'a', '{\n  "a": "S"\n}\n'],
  ['toml', '[a] # t\nb = 1 # one\n\n[c]\n', 'a.d.e', '[a] # t\nb = 1 # one\nd.e = "S"\n\n[c]\n'],
  [
    'toml',
    '[[u]]\nn = "a"\n[[u]]\nn = \'b\' # x\n',
    'u[1].n',
    '[[u]]\nn = "a"\n[[u]]\nn = "S" # x\n',
  ],
  ['toml', 'a = { b = 1 }\n', 'a.c', 'a = { b = 1, c = "S" }\n'],
])('%s %j keeps all else when %s is set', ([format, before, keyPath, after]) => {
  expect(set(`f.${format}`, before, keyPath, 'S').text).toBe(after);
});

test('comments inside a secret outlive its replacement', () => {
  const before = 'a:\n  .c5encval:\n  - base64 # how\n  - k\n  - AAAA # what\n';
  expect(set('f.yaml', before, 'a', { '.c5encval': ['x', 'k', 'y'] }).text).toBe(
    'a:\n  .c5encval:\n  - "x" # how\n  - k\n  - "y" # what\n',
  );
});

test('encoding, mark and each line end stay', () => {
  const savers = [
    (text) => Buffer.from(`\uFEFF${text}`),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
    (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
  ];
  for (const save of savers) {
    const { bytes } = set('f.yaml', save('# ä€\r\na: 1\nb: 2\r\n'), 'c', 'S');
    expect(bytes).toEqual(save('# ä€\r\na: 1\nb: 2\r\nc: "S"\r\n'));
  }
});

test('an edit that would lose other values is refused', () => {
  expect(() => set('f.yaml', 'a: &m { x: 1 }\nb: *m\n', 'b.y', 'S')).toThrow(/other values/);
});

test.for([
  ['a..b', /no key path/],
  ['u.0', /u is a list/],
  ['u[2]', /has 2 entries/],
  ['u[n="a"]', /2 entries with/],
  ['u[0].n.x', /u\[0\].n is a value/],
  ['v[0]', /not a list/],
])('the key path %s is refused', ([keyPath, cause]) => {
  expect(() => resolveKeyPath({ u: [{ n: 'a' }, { n: 'a' }] }, keyPath)).toThrow(cause);
});

const writers = { json: (value) => JSON.stringify(value, null, 2), yaml: toYaml, toml: toToml };

test.for(Object.keys(writers))('a secret can be set below any map of any %s file', (format) => {
  const key = fc.constantFrom('a', 'b', 'c d', 'e.f', '1');
  const { map } = fc.letrec((tie) => ({
    map: fc.dictionary(key, tie('value'), { maxKeys: 3, noNullPrototype: true }),
    value: fc.oneof(
      { maxDepth: 3 },
      fc.string({ unit: fc.constantFrom(...'a #,"\n}') }),
      fc.integer(),
      tie('map'),
      fc.array(tie('map'), { maxLength: 2 }),
    ),
  }));
  const mapsIn = (value, path) =>
    typeof value !== 'object'
      ? []
      : [
          ...(Array.isArray(value) ? [] : [path]),
          ...Object.entries(value).flatMap(([step, item]) =>
            mapsIn(item, [...path, Array.isArray(value) ? Number(step) : step]),
          ),
        ];
  const secret = { '.c5encval': ['a', 'b', 'c'] };
  const property = fc.property(map, fc.nat(), key, (values, pick, last) => {
    const parents = mapsIn(values, []);
    const parent = parents[pick % parents.length];
    fc.pre(typeof valueAt(values, [...parent, last]) !== 'object');
    const file = new SavedText(`f.${format}`, Buffer.from(writers[format](values)));
    const expected = valuesOf(file);
    valueAt(expected, parent)[last] = secret;
    expect(valuesOf(withValue(file, [...parent, last], secret))).toEqual(expected);
  });
  fc.assert(property, { numRuns: 300 });
});
