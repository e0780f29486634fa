import { connectAsync } from 'mqtt';
import { Broker } from '../../broker.ts';
import { plate } from '../plates.js';
import { until } from '../product.js';
import { copyData, steady } from './records.js';

const ROOT = 'sightline/Cell 3/';

/** Collects the station's messages by topic. */
async function listenTo(broker) {
  const client = await connectAsync(broker.url);
  const topics = {};
  client.on('message', (topic, payload) => {
    const name = topic.slice(ROOT.length);
    topics[name] = [...(topics[name] ?? []), JSON.parse(payload)];
  });
  await client.subscribeAsync(`${ROOT}#`, { qos: 1 });
  return {
    topics,
    async command(command) {
      await client.publishAsync(`${ROOT}commands`, JSON.stringify(command), { qos: 1 });
      return until(`the reply ${command.id}`, () =>
        topics.replies?.find(({ id }) => id === command.id),
      );
    },
    [Symbol.asyncDispose]: () => client.endAsync(true),
  };
}

async function converse(station, { topics, command }, waiting) {
  await until('the outbox', () => topics.results?.length >= waiting && topics.recipes);
  const status = await until('the status', () =>
    topics.status?.findLast(({ state, total, alarms }) => state === 'running' && total && alarms),
  );
  const stored = {
    outbox: topics.results.slice(),
    recipes: topics.recipes.at(-1),
    plate: topics['recipes/plate'].at(-1),
  };

  const replies = [await command({ id: 'a', command: 'activate', recipe: 1 })];
  for (const [partId, look] of ['good', 'wide'].entries()) {
    await station.ask('PUT /api/gate/scene', plate(look));
    replies.push(await command({ id: look, command: 'trigger', partId: partId + 1 }));
  }
  replies.push(await command({ id: 'b', command: 'activate', recipe: 'none' }));
  await until('the new results', () => topics.results.length >= waiting + 2);
  const alarms = await until("the end of the former recipe's alarms", () =>
    topics.alarms.findLast((message) => message.alarms.every(({ active }) => !active)),
  );
  const results = topics.results.slice(waiting).map(({ id, ...result }) => ({
    ...result,
    idLength: id.length,
  }));
  return { ...stored, ...steady({ status, replies, results, alarms }) };
}

export async function mqtt(visit) {
  await copyData(visit, 'gate');
  const broker = new Broker();
  try {
    await broker.start();
    await using listener = await listenTo(broker);
    let record;
    {
      await using station = await visit.product.serve({
        SIGHTLINE_MQTT__URL: broker.url,
        SIGHTLINE_MQTT__COMMANDS: 'true',
      });
      await station.signIn();
      record = await converse(station, listener, visit.facts.parts.flat().length);
    }
    const farewell = await until('the farewell', () =>
      listener.topics.status.find(({ online }) => !online),
    );
    return { ...record, farewell };
  } finally {
    await broker.remove();
  }
}
