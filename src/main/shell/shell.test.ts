import { EventEmitter, once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/scratch.ts';
import { StationClient } from '../../shared/client.ts';
import { decodePacket } from '../../shared/frames.ts';
import { portHandshake } from '../../shared/link.ts';
import { openStation } from '../station.ts';

/*
 * The station inside the main process, with a stand-in for Electron. The real window, preload and
 * IPC are tested in e2e/electron.spec.ts.
 */
async function launch(dataFolder) {
  const app = Object.assign(new EventEmitter(), {
    setName() {},
    setPath() {},
    requestSingleInstanceLock: () => true,
    whenReady: async () => undefined,
    quit: () => app.emit('will-quit', { preventDefault() {} }),
    exit: (code) => app.emit('exited', code),
  });
  const electron = {
    app,
    ipcMain: Object.assign(new EventEmitter(), { handle() {} }),
    dialog: { showErrorBox: vi.fn() },
    protocol: { registerSchemesAsPrivileged() {}, handle() {} },
    Menu: { setApplicationMenu() {}, buildFromTemplate() {} },
    nativeTheme: {},
    BrowserWindow: class {
      loadURL = async () => undefined;
      webContents = {
        on() {},
        setWindowOpenHandler() {},
        session: { setPermissionRequestHandler() {} },
      };
    },
  };
  vi.resetModules();
  vi.doMock('electron', () => electron);
  // These would hide a test's own uncaught errors.
  vi.doMock('../core/actors/stray-errors.ts', async (original) => ({
    ...(await original()),
    catchStrayErrors() {},
  }));
  const exited = once(app, 'exited');
  const quit = () => {
    app.quit();
    return exited;
  };
  onTestFinished(quit);
  const { runShell } = await import('./shell.ts');
  await runShell(['index.cjs', '--no-sandbox', `--data=${dataFolder}`, '--port=0']);

  function connect(channel, url = 'sightline://app/#/run') {
    const { port1: page, port2 } = new MessageChannel();
    const port = Object.assign(new EventEmitter(), {
      postMessage: (message) => port2.postMessage(message),
      start: () => port2.on('message', (data) => port.emit('message', { data })),
      close: () => port2.close(),
    });
    electron.ipcMain.emit(portHandshake.request, { ports: [port], senderFrame: { url } }, channel);
    onTestFinished(() => page.close());
    return {
      page,
      send: (message) => page.postMessage(message),
      onMessage: (listener) => page.on('message', listener),
      onClose: (listener) => page.on('close', listener),
    };
  }
  return { electron, connect, quit, exited };
}

test('the main process hosts the station, serves calls and frames over ports, and stops it', async () => {
  const dataFolder = scratchFolder();
  const { connect, quit } = await launch(dataFolder);
  const client = new StationClient(connect('calls'));
  await client.call('recipes.activate', { id: 'gear' });
  const { activeRecipe, devices } = await client.call('station.status', {});
  expect(activeRecipe.id).toBe('gear');

  const frames = connect('frames');
  const view = {
    op: 'view',
    view: 1,
    deviceId: devices[0].id,
    region: null,
    width: 64,
    height: 64,
  };
  frames.send(JSON.stringify(view));
  const { header, payload } = decodePacket((await once(frames.page, 'message'))[0]);
  expect(header).toMatchObject({ kind: 'frame', encoding: 'gray8', width: 64 });
  expect(payload.length).toBe(header.width * header.height);

  expect(await quit()).toEqual([0]);
  await (await openStation({ dataFolder })).stop();
});

test('a port from any other page is closed unanswered', async () => {
  const { connect } = await launch(scratchFolder());
  const client = new StationClient(connect('calls', 'https://evil.example/'));
  await expect(client.call('recipes.list', {})).rejects.toMatchObject({ code: 'unavailable' });
});

test('a data folder that a served station holds is refused with a message', async () => {
  const dataFolder = scratchFolder();
  const served = await openStation({ dataFolder, extensions: [] });
  onTestFinished(() => served.stop());
  await served.start();
  const { electron, exited } = await launch(dataFolder);
  expect(await exited).toEqual([1]);
  expect(electron.dialog.showErrorBox.mock.calls[0][1]).toContain('Another Sightline is using');
});
