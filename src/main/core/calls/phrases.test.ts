import { expect, test } from 'vitest';
import { startStation } from '../../../../test/station.ts';
import { DeviceOffline, defineExtension, phrase, StationError, z } from '../../sdk.ts';
import { Secrets } from '../secrets.ts';
import { Dispatcher } from './dispatcher.ts';

const noAir = phrase('press.no-air', 'Only {bar} bar.', { bar: 2.5 });

const press = defineExtension('press', (station) => {
  station.route({
    method: 'POST',
    path: '/open',
    summary: 'Refuse',
    role: 'operator',
    handle() {
      throw new StationError(
        'conflict',
        phrase('press.refused', 'Not {given}.', { given: 'top hush' }),
      );
    },
  });
  station.device({
    type: 'press',
    params: z.strictObject({ does: z.string() }),
    start({ params: { does }, warn }) {
      if (does === 'fail') throw new DeviceOffline(noAir);
      warn([noAir, 'It is loud.']);
      return [];
    },
  });
});

async function start(does) {
  const recipes = [{ title: 'a', devices: [{ type: 'press', name: 'Press', params: { does } }] }];
  const station = await startStation({ extensions: [press], recipes });
  return { ...station, device: (await station.status()).devices[0] };
}

test("a device's failure has its phrase beside its sentence", async () => {
  expect((await start('fail')).device).toMatchObject({ reason: noAir.text, reasonPhrase: noAir });
});

test("a device's warnings each have a phrase", async () => {
  expect((await start('work')).device).toMatchObject({
    warnings: [noAir.text, 'It is loud.'],
    warningPhrases: [noAir, { key: 'text', text: 'It is loud.' }],
  });
});

test('an error reaches the caller and the audit trail with its key, and without a secret', async () => {
  const { client, services } = await start('work');
  await (await services.get(Secrets)).seal('top hush');
  const { name } = (await services.get(Dispatcher))
    .list()
    .find((one) => one.name.includes('press'));
  const error = await client.call(name, {}).catch((thrown) => thrown);
  const [entry] = (await client.call('audit.list', {})).entries;

  const shown = JSON.stringify(error.toBody());
  expect(shown).toContain('{"key":"press.refused","values":{"given":"********"}');
  expect(shown).not.toContain('hush');
  expect(entry.messagePhrase).toEqual(error.phrase);
});
