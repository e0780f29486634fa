import { createCipheriv, generateKeyPairSync, pbkdf2Sync, randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { base58 } from '@scure/base';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { sharedData } from '../../../test/outside.ts';
import { scratchFolder } from '../../../test/scratch.ts';
import { atKey, sealAt } from './forms/at.ts';
import { sealC5 } from './forms/c5.ts';
import { sealForHost } from './forms/host.ts';
import { clearBlocks, inlineKey, sealInline } from './forms/inline.ts';
import { stationKey } from './station-key.ts';
import { Vault } from './vault.ts';
import { parseKey, pemOf, rawKey } from './x25519.ts';

function station(variables = {}) {
  const places = { dataFolder: scratchFolder(), variables: () => variables };
  const vault = new Vault(places);
  const keys = join(places.dataFolder, 'keys');
  const addKey = (name, content) => {
    mkdirSync(keys, { recursive: true });
    writeFileSync(join(keys, name), content);
  };
  const open = async (value) => Buffer.from(await vault.open(value, 'a.b'));
  return { places, vault, keys, addKey, open };
}

const failure = (cause) => ({
  code: 'decryption_failed',
  message: expect.stringMatching(new RegExp(`at a\\.b .*${cause}`)),
});

describe("c5store's own data", () => {
  test('the fixtures give the values of their README', async ({ skip }) => {
    const folder = sharedData('c5store', skip);
    const read = (path) => readFileSync(join(folder, path), 'utf8');
    const raw = Buffer.from(/variable form: `(.*?)`/.exec(read('README.md'))[1], 'base64');
    const { open, addKey } = station();
    const pem = pemOf(parseKey(raw, 'raw'));
    addKey('test_local.pem', pem.replaceAll('\n', '\r\n'));

    const good = parse(read('configs/secret_test/secret_config.yaml'));
    expect(`${await open(good.a_secret)}`).toBe('abcd');
    expect(`${await open(good.hello_secret)}`).toBe('Hello World');
    const { bad_secret } = parse(read('configs/secret_test/secret_config_bad.yaml'));
    await expect(open(bad_secret)).rejects.toMatchObject(failure('integrity check'));
    const { secrets } = parse(read('resources/test_e2e_secrets.yaml'));
    expect(`${await open(secrets.api_key)}`).toBe('secret-key-123');
    expect((await open(secrets.app_id)).toString('hex')).toBe('00000037');
    expect((await open(secrets.timeout)).toString('hex')).toBe('4000000000000000');
    expect(`${await open(secrets.raw_key)}`).toBe('byte-data');

    const file = Buffer.from(read('configs/secret_test/public_keys/test_local.pem'));
    const recipient = { name: 'test_local', publicKey: parseKey(file, 'file', 'public') };
    expect(`${await open(sealC5(recipient, Buffer.from('back')))}`).toBe('back');
  });

  test('the vectors of the Rust, Node and Java suites open', async ({ skip }) => {
    const readme = readFileSync(sharedData('c5store/README.md', skip), 'utf8');
    const vectors = [...readme.matchAll(/`([0-9a-f]{64})` \| `(.*?)`/g)];
    expect(vectors).toHaveLength(3);
    for (const [, key, payload] of vectors) {
      const { open } = station({ C5_SECRETKEY_V: Buffer.from(key, 'hex').toString('base64') });
      expect(`${await open({ '.c5encval': ['ecies_x25519', 'v', payload] })}`).toBe('Hello World');
    }
  });
});

describe('keys', () => {
  test('a key is found in the folder, a variable or a credential, in any of its spellings', async () => {
    const { privateKey, publicKey } = generateKeyPairSync('x25519');
    const secret = sealC5({ name: 'x.c5', publicKey }, Buffer.from('found'));
    const pem = pemOf(privateKey);
    const files = [
      ['x.c5.key.pem', pem],
      ['x.c5.pem', Buffer.from(`\uFEFF${pem}`, 'utf16le')],
      ['x.c5.der', privateKey.export({ format: 'der', type: 'pkcs8' })],
      ['x.c5', rawKey(privateKey)],
    ];
    for (const [name, content] of files) {
      const { addKey, open, keys } = station();
      addKey(name, content);
      expect(`${await open(secret)}`).toBe('found');
      expect(`${await station({ CREDENTIALS_DIRECTORY: keys }).open(secret)}`).toBe('found');
    }
    const variables = { SIGHTLINE_SECRETKEY_X_C5: rawKey(privateKey).toString('base64') };
    expect(`${await station(variables).open(secret)}`).toBe('found');
  });

  test('an Ed25519 pair works as its X25519 twin', async () => {
    const { privateKey, publicKey } = generateKeyPairSync('ed25519');
    const { addKey, open } = station();
    addKey('ed.pem', pemOf(privateKey));
    const twin = parseKey(Buffer.from(pemOf(publicKey)), 'ed', 'public');
    expect(`${await open(sealC5({ name: 'ed', publicKey: twin }, Buffer.from('hi')))}`).toBe('hi');
  });

  test("first seals make one private key, and another station's secret has no key here", async () => {
    const [here, there] = [station(), station()];
    const [first] = await Promise.all([here.vault.seal('one'), here.vault.seal('two')]);
    const files = readdirSync(here.keys).sort();
    expect(files).toHaveLength(2);
    expect(statSync(join(here.keys, files[0])).mode & 0o777).toBe(0o600);
    expect(`${await here.open(first)}`).toBe('one');
    await there.vault.seal('three');
    await expect(there.open(first)).rejects.toMatchObject(failure('no key named "station-'));
  });

  test('a damaged station key is reported and never replaced', async () => {
    const { vault, keys, addKey, open } = station();
    const secret = await vault.seal('one');
    const [name] = readdirSync(keys).sort();
    addKey(name, 'damaged');
    await expect(vault.seal('two')).rejects.toThrow(/holds no X25519/);
    await expect(open(secret)).rejects.toMatchObject(failure('holds no X25519'));
    expect(readFileSync(join(keys, name), 'utf8')).toBe('damaged');
  });

  test('two first uses of a shared key agree on it', async () => {
    const { places } = station();
    const [a, b] = await Promise.all([atKey.current(places), atKey.current(places)]);
    expect(a).toEqual(b);
    expect(statSync(atKey.fileIn(places.dataFolder)).mode & 0o777).toBe(0o600);
  });
});

const inBase64 = {
  read: (text) => Buffer.from(text, 'base64'),
  write: (bytes) => Buffer.from(bytes).toString('base64'),
};
const forms = {
  c5: {
    seal: async (places, bytes) => sealC5(await stationKey(places.dataFolder), bytes),
    payload: (secret) => secret['.c5encval'][2],
    ...inBase64,
  },
  inline: {
    seal: async (places, bytes) => sealInline(await inlineKey.current(places), bytes),
    payload: (secret) => secret.slice(7, -1),
    read: base58.decode,
    write: base58.encode,
  },
  host: {
    seal: (places, bytes) => sealForHost(places.variables, bytes),
    payload: (secret) => secret.slice(7),
    ...inBase64,
  },
  at: {
    seal: async (places, bytes) => sealAt(await atKey.current(places), bytes),
    payload: (secret) => secret.slice(1),
    ...inBase64,
  },
};

test.for(Object.keys(forms))(
  'the %s form gives any text back, and refuses it once changed or cut',
  async (name) => {
    const { seal, payload, read, write } = forms[name];
    const { places, open } = station();
    const property = fc.asyncProperty(fc.string({ unit: 'binary' }), fc.nat(), async (text, n) => {
      const secret = await seal(places, Buffer.from(text));
      expect(`${await open(secret)}`).toBe(text);
      const bytes = read(payload(secret));
      const flipped = bytes.map((byte, at) =>
        at === n % bytes.length ? byte ^ (1 << (n % 8)) : byte,
      );
      for (const damaged of [flipped, bytes.subarray(0, 3 + (n % (bytes.length - 3)))]) {
        const changed = JSON.stringify(secret).replace(payload(secret), write(damaged));
        const error = await open(JSON.parse(changed)).catch((thrown) => thrown);
        expect(error).toMatchObject(failure('(integrity|cut short|must start)'));
      }
    });
    // Each of the host form's runs derives a key 600,000 times over.
    await fc.assert(property, { numRuns: name === 'host' ? 3 : 100 });
  },
);

describe('enc:', () => {
  test("a value made by apcore-cli's routines opens with its passphrase only", async () => {
    const value = 'enc:v2:JHQIwg2OWWMGq2kJrTjKtuhqYCfO3j0WCAay7yradshksCXVhvcUdBqUd9G24gb2J3M=';
    const { open } = station({ APCORE_CLI_CONFIG_PASSPHRASE: 'test-passphrase' });
    expect(`${await open(value)}`).toBe('héllo');
    await expect(station().open(value)).rejects.toMatchObject(failure('another host'));
  });

  test.for([100_000, 600_000])(
    'the first version opens at %d rounds, for its user',
    async (rounds) => {
      const key = pbkdf2Sync(`${hostname()}:line`, 'apcore-cli-config-v1', rounds, 32, 'sha256');
      const nonce = randomBytes(12);
      const cipher = createCipheriv('aes-256-gcm', key, nonce);
      const body = Buffer.concat([cipher.update('old'), cipher.final()]);
      const value = `enc:${Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64')}`;
      expect(`${await station({ USER: 'line' }).open(value)}`).toBe('old');
      await expect(station({ USER: 'other' }).open(value)).rejects.toMatchObject(failure('user'));
    },
  );
});

test('ordinary text stays text', () => {
  const { vault } = station();
  const texts = [
    '@daily',
    '@',
    `@${'Abcd'.repeat(12)}`,
    'enc:h264',
    'keyring:',
    'MY_SECRET(x)',
    '',
  ];
  expect([...texts, 5, null, { a: 1 }].filter((value) => vault.isSecret(value))).toEqual([]);
});

test('a malformed secret names the cause', async () => {
  const { open } = station();
  const causes = [
    [{ '.c5encval': ['base64', 'k'] }, 'three texts'],
    [{ '.c5encval': ['rot13', 'k', 'AAAA'] }, 'algorithm'],
    [{ '.c5encval': ['base64', 'k', 'AA!A'] }, 'Base64'],
    ['SECRET(abc', 'never closed'],
    ['SECRET(0OIl)', 'Base58'],
    ['SECRET(abc)', 'no key'],
    ['ENCRYPT(hunter2)', 'still in clear'],
  ];
  for (const [value, cause] of causes)
    await expect(open(value)).rejects.toMatchObject(failure(cause));
});

test('a block that would be left half in clear is refused, by its line', () => {
  for (const line of ['ENCRYPT(a(b)c)', 'ENCRYPT(a)b)', 'ENCRYPT(abc', 'ENCRYPT(a\nENCRYPT(b)']) {
    expect(() => clearBlocks(`first\nx = ${line}\n`, 'f')).toThrow(/^f, line 2: .* in clear/);
  }
  const fine = clearBlocks('f(ENCRYPT(a), ENCRYPT( b )) # (old)', 'f');
  expect(fine.map(({ text }) => text)).toEqual(['a', ' b ']);
});

test('what was opened or sealed is masked, also in part, escaped or overlapping', async () => {
  const { vault, places, open } = station();
  const block = sealInline(await inlineKey.current(places), Buffer.from('hunter2'));
  expect(`${await open(`mqtt://u:${block}@host`)}`).toBe('mqtt://u:hunter2@host');
  for (const text of ['a"b\\c d', 'er2345', 'on']) await vault.seal(text);
  expect(vault.redact(JSON.stringify({ on: 'a"b\\c d', b: 'hunter2345!' }))).toBe(
    '{"on":"********","b":"********!"}',
  );
  expect(vault.redact('?p=a%22b%5Cc%20d')).toBe('?p=********');
});
