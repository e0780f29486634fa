import { expect, test } from 'vitest';
import { Dispatcher } from '../../core/calls/dispatcher.ts';
import { startCameras } from '../../imaging/station.fixture.ts';
import { Recipes } from '../../recipes/recipes.ts';
import { CameraFinder, Codecs, cameraType, defineExtension, Frames, z } from '../../sdk.ts';

/** A make of camera from the stable SDK alone, whose images are `width` wide. */
function make(name, serial, width) {
  const backend = {
    type: name,
    title: name,
    params: z.strictObject({ number: z.string() }),
    identify: ({ number }) => ({ name: `${name} ${number}`, exclusive: true }),
    async connect(_params, host) {
      const frames = await host.services.get(Frames);
      return {
        read: () => ({
          features: [],
          commands: [{ name: 'trigger', title: 'Trigger' }],
          waiting: 'trigger',
          frameIntervalMs: null,
        }),
        startStream() {},
        command: () => host.deliver(frames.take({ width, height: 1, format: 'Mono8' })),
      };
    },
  };
  const unknown = { vendor: '', model: '', protocol: '', address: '', physicalId: '' };
  return defineExtension(name, (station) => {
    station.device(cameraType(backend));
    station.contribute(CameraFinder, {
      create: () => ({
        backends: [backend],
        discover: async () => [{ ...unknown, id: name, serial, problem: null }],
        address: async (camera) => ({ number: camera }),
        isSameCamera: (a, b) => a.params.number === b.params.number,
      }),
    });
  });
}

test('the cameras of any extension are found, opened and replaced', async () => {
  const { client, connections, services, device } = await startCameras(
    [make('acme', 'A1', 3), make('zenith', 'Z1', 5)],
    {
      a: [{ type: 'zenith', params: { number: '7' } }],
      b: [{ type: 'zenith', params: { number: '7' } }],
      c: [{ type: 'acme', params: { number: '7' } }],
    },
  );
  expect(await client.call('cameras.discover', {})).toMatchObject([
    { serial: 'A1' },
    { serial: 'Z1' },
  ]);
  const png = await (await services.get(Dispatcher)).call(
    'cameras.grab',
    { camera: 'Z1' },
    connections.identify({ via: 'cli', local: true }),
    new AbortController().signal,
  );
  expect(await (await services.get(Codecs)).decode(png)).toMatchObject({ width: 5 });

  const deviceId = device().id;
  const changed = await client.call('cameras.replace', { deviceId, camera: 'Z1' });
  expect(changed.map(({ recipeId }) => recipeId)).toEqual(['a', 'b']);
  const stored = (await services.get(Recipes)).devices();
  expect(stored.map((use) => use.device.params.number)).toEqual(['Z1', 'Z1', '7']);
});

test('a station that can search for no cameras finds none, and says why it opens none', async () => {
  const { client } = await startCameras([], { a: [] });
  expect(await client.call('cameras.discover', {})).toEqual([]);
  await expect(client.call('cameras.examine', { camera: 'A1' })).rejects.toThrow('No extension');
});
