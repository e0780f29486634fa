import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { downloadElectron } from './electron-binary.ts';
import { isSandboxRestricted, sandboxMend } from './sandbox.ts';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return `127.0.0.1:${server.address().port}`;
}

/** With Electron's own installer, for a platform that is never installed here. */
function download(env) {
  const folder = join(import.meta.dirname, '../../../node_modules/electron');
  const own = { electron_config_cache: scratchFolder(), ELECTRON_INSTALL_PLATFORM: 'mas' };
  return downloadElectron(folder, { ...own, ...env });
}

test('a download of Electron that fails names its cause', async () => {
  const server = createServer((_, response) => response.writeHead(404).end());
  const host = await listen(server);
  const ELECTRON_MIRROR = `http://${host}/`;
  await expect(download({ ELECTRON_MIRROR })).rejects.toThrow('404');
  await new Promise((closed) => server.close(closed));
  await expect(download({ ELECTRON_MIRROR })).rejects.toThrow(`ECONNREFUSED ${host}`);
});

test('it goes through HTTPS_PROXY with no further setting', async () => {
  const asked = [];
  const proxy = createServer().on('connect', ({ url }, socket) => {
    asked.push(url);
    socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  });
  const mirror = await listen(createServer());
  const env = {
    ELECTRON_MIRROR: `https://${mirror}/`,
    HTTPS_PROXY: `http://${await listen(proxy)}`,
  };
  await expect(download(env)).rejects.toThrow('407');
  expect(asked).toContain(mirror);
});

test("AppArmor's restriction is read from the kernel, and the mend names this one program", () => {
  const setting = join(scratchFolder(), 'restriction');
  expect(isSandboxRestricted(setting)).toBe(false);
  for (const value of [0, 1]) {
    writeFileSync(setting, `${value}\n`);
    expect(isSandboxRestricted(setting)).toBe(value === 1);
  }
  expect(sandboxMend('/opt/cell [3]/*/electron')).toContain(
    String.raw`"/opt/cell \[3\]/\*/electron"`,
  );
});
