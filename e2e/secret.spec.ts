import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { skipUnless } from '../test/outside.ts';
import { command, expect, sightline, test } from './station.ts';

function need(...programs) {
  for (const program of programs) {
    const present = spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;
    skipUnless(present, `${program} is not installed`, (reason) => test.skip(true, reason));
  }
}

const secretIn = (data) => (args, options?) =>
  sightline(['secret', ...args, '--data', data], options);
const modeOf = (file) => statSync(file).mode & 0o777;

test("c5cli's arguments encrypt, re-encrypt and decrypt a key path", async ({ unstarted }) => {
  const folder = unstarted.dataFolder;
  const secret = secretIn(folder);
  const [file, out] = [join(folder, 'app.yaml'), join(folder, 'out.txt')];
  const before = '# users\r\nusers:\r\n  - name: admin # first\r\n';
  writeFileSync(file, before, { mode: 0o640 });
  for (const name of ['a', 'b']) await secret(['gen', 'kp', name, '-d', folder]);
  expect((await secret(['gen', 'kp', 'a', '-d', folder])).stderr).toContain('--force');

  const path = 'users[name="admin"].token';
  const encrypt = (key, ...flags) =>
    secret([
      'encrypt',
      'app.yaml',
      key,
      path,
      '--config-root-dir',
      folder,
      '--public-key-dir',
      folder,
      ...flags,
    ]);
  expect((await encrypt('a.c5.pub.pem', '-v', 'hunter2')).stdout).toContain('"a.c5"');
  expect(readFileSync(file, 'utf8')).toBe(before);
  await encrypt('a.c5.pub.pem', '-v', 'hunter2', '--commit');
  const old = ['--old-private-key-file', join(folder, 'a.c5.key.pem')];
  expect((await encrypt('b.c5.pub.pem', '--reencrypt', ...old, '--commit')).code).toBe(0);
  expect(readFileSync(file, 'utf8')).toContain(
    `${before}    token: { ".c5encval": ["ecies_x25519", "b.c5"`,
  );
  expect(modeOf(file)).toBe(0o640);

  const decrypt = (...rest) =>
    secret(['decrypt', file, path, ...rest, '--private-key-dir', folder]);
  expect((await decrypt('b.c5.key.pem', '--to-stdout')).stdout).toBe('hunter2');
  expect(await decrypt('a.c5.key.pem', '--to-stdout')).toMatchObject({ code: 1, stdout: '' });
  expect((await decrypt('b.c5.key.pem')).code).toBe(2);
  await decrypt('b.c5.key.pem', out);
  expect([readFileSync(out, 'utf8'), modeOf(out)]).toEqual(['hunter2', 0o600]);
  expect((await decrypt('b.c5.key.pem', out)).stderr).toContain('--force');
});

test('secrets are made, listed, and rotated through a kill, and never shown', async ({
  unstarted,
}) => {
  const data = unstarted.dataFolder;
  const secret = secretIn(data);
  const typed = { input: 'hunter2\n' };
  const notes = join(data, 'notes.txt');
  writeFileSync(notes, 'pin=ENCRYPT(hunter2)\n');
  await secret(['encrypt-file', notes, '--commit']);
  await secret(['encrypt', 'a.toml', 'plc.password', '--form', 'at', '--commit'], typed);
  const { stdout: value } = await secret(['encrypt'], typed);
  const files = Array.from({ length: 100 }, (_, at) => join(data, `config/${at}.json`));
  for (const file of files) writeFileSync(file, `{ "password": ${value} }`);
  const rotated = () => files.filter((file) => !readFileSync(file, 'utf8').includes(value)).length;

  const [node, entry] = command;
  const rotation = spawn(node, [entry, 'secret', 'rotate', notes, '--data', data]);
  await expect.poll(rotated, { intervals: [1] }).toBeGreaterThan(0);
  rotation.kill('SIGKILL');
  if (rotation.exitCode === null) await once(rotation, 'exit');

  const verified = await secret(['verify', '--json']);
  expect(verified.code).toBe(0);
  expect(JSON.parse(verified.stdout).map(({ problem }) => problem)).toEqual(Array(101).fill(null));
  expect(rotated()).toBe(100);
  expect((await secret(['decrypt'], { input: value.replace('\n', '\r\n') })).stdout).toBe(
    'hunter2',
  );
  expect((await secret(['decrypt-file', notes, '--to-stdout'])).stdout).toBe('pin=hunter2\n');
  const keys = JSON.parse((await secret(['key-info', '--json'])).stdout);
  expect(keys.map(({ kind, retired, problem }) => problem ?? `${kind} ${retired}`).sort()).toEqual(
    ['at', 'inline', 'private', 'public'].flatMap((kind) => [`${kind} false`, `${kind} true`]),
  );

  writeFileSync(notes, 'pin=ENCRYPT(hunter2)\n');
  const [found, failed] = [await secret(['find', notes]), await secret(['verify', notes])];
  expect([found.stdout, failed.code]).toEqual([expect.stringContaining('not encrypted'), 1]);
  expect(JSON.stringify([verified, found, failed])).not.toContain('hunter2');
});

test('ssh-keygen derives the public key of gen ssh from its private key', async ({ unstarted }) => {
  need('ssh-keygen');
  const key = join(unstarted.dataFolder, 'id_ed25519');
  await secretIn(unstarted.dataFolder)(['gen', 'ssh', '-C', 'line 3', '-d', unstarted.dataFolder]);
  const keygen = (args, input?) => spawnSync('ssh-keygen', args, { encoding: 'utf8', input });
  expect(keygen(['-y', '-f', key]).stdout).toBe(readFileSync(`${key}.pub`, 'utf8'));
  // Only a signature shows that the private half belongs to the public one.
  writeFileSync(`${key}.sig`, keygen(['-Y', 'sign', '-n', 'test', '-f', key], 'text').stdout);
  expect(keygen(['-Y', 'check-novalidate', '-n', 'test', '-s', `${key}.sig`], 'text').status).toBe(
    0,
  );
});

test('a value goes into a real keyring, and into enc:v2: where there is none', async ({
  unstarted,
}) => {
  need('dbus-run-session', 'gnome-keyring-daemon');
  const home = join(unstarted.dataFolder, 'home');
  mkdirSync(home, { mode: 0o700 });
  const env = { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home };
  const story = `
    printf login | gnome-keyring-daemon --unlock --components=secrets >/dev/null
    "$@" secret encrypt --form keyring --name plc -v 'hünter 2'
    "$@" secret decrypt keyring:plc
    "$@" secret decrypt keyring:absent`;
  const session = spawnSync('dbus-run-session', ['--', 'sh', '-c', story, 'sh', ...command], {
    env,
    encoding: 'utf8',
    timeout: 30_000,
  });
  expect(session.stdout).toBe('keyring:plc\nhünter 2');
  expect(session.stderr).toContain('no entry "absent"');
  expect(existsSync(join(home, '.local/share/keyrings/login.keyring'))).toBe(true);

  const secret = secretIn(unstarted.dataFolder);
  const noBus = { env: { DBUS_SESSION_BUS_ADDRESS: `unix:path=${home}/no-bus` } };
  expect((await secret(['decrypt', 'keyring:plc'], noBus)).stderr).toContain(
    'keyring cannot be used',
  );
  const fallback = await secret(
    ['encrypt', '--form', 'keyring', '--name', 'plc', '-v', 'x'],
    noBus,
  );
  expect(fallback).toMatchObject({
    stdout: expect.stringMatching(/^enc:v2:/),
    stderr: expect.stringContaining('Falling back'),
  });
});

test('on a terminal the value is asked for twice and not shown', async ({ unstarted }) => {
  need('script');
  const line = `${command.map((part) => `'${part}'`).join(' ')} secret encrypt`;
  const env = { ...process.env, SIGHTLINE_DATA: unstarted.dataFolder };
  const terminal = spawn('script', ['-qec', line, '/dev/null'], { env });
  const closed = once(terminal, 'close');
  let shown = '';
  terminal.stdout.on('data', (text) => (shown += text));
  for (const [prompt, keys] of [
    ['Value to encrypt: ', 'hunterx\x7f2\r'],
    ['Once more: ', 'hunter2\r'],
  ]) {
    await expect.poll(() => shown).toContain(prompt);
    terminal.stdin.write(keys);
  }
  expect((await closed)[0]).toBe(0);
  expect(shown).not.toContain('hunter');
  const opened = await secretIn(unstarted.dataFolder)(['decrypt', /\{.*\}/.exec(shown)[0]]);
  expect(opened.stdout).toBe('hunter2');
});
