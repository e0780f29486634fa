import { expect, test } from 'vitest';
import { loginFile, systemdUnit } from './autostart.ts';

const command = ['/opt/node', '--data=/cell "3" 100% $HOME & <ü>\\'];
const textOn = (platform) => loginFile(command, { platform, env: {} }).text;

test("a folder's name stays one argument in each system's file", () => {
  expect(textOn('linux')).toContain(
    String.raw`Exec="/opt/node" "--data=/cell \\"3\\" 100%% \\$HOME & <ü>\\\\"`,
  );
  expect(textOn('darwin')).toContain('<string>--data=/cell "3" 100% $HOME &amp; &lt;ü>\\</string>');
  expect(
    loginFile(['node', '--data=D:\\100% & ü\\'], { platform: 'win32', env: {} }).text,
  ).toContain('/min "node" "--data=D:\\100%% & ü\\\\"\r\n');
  expect(systemdUnit(command, 'line')).toContain(
    String.raw`ExecStart="/opt/node" "--data=/cell \"3\" 100%% $$HOME & <ü>\\"`,
  );
});

test('a line break in a name adds no line', () => {
  const hostile = ['node', 'a\nUser=root'];
  expect(systemdUnit(hostile, 'line')).not.toMatch(/^User=root/m);
  expect(loginFile(hostile, { platform: 'linux', env: {} }).text).not.toMatch(/^User=root/m);
});
