import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import {
  Emitter,
  type OutputOf,
  type Phrase,
  phrase,
  phraseOfError,
  StationError,
  z,
} from '../../../sdk.ts';
import { keepConnected, levelOf, nameIn, objectIn, topicOf, unreachable } from './broker.ts';
import type { Command } from './commands.ts';
import { ListedRecipe, Status } from './messages.ts';
import type { MqttSettings } from './options.ts';
import { differingFields } from './recipe-fields.ts';

const Index = z.object({ recipes: z.array(ListedRecipe) });
const Fields = z.object({ fields: z.record(z.string(), z.string()) });
const Reply = z.object({
  id: z.string(),
  result: z.unknown().optional(),
  error: z.unknown().optional(),
});

/** MQTT does not say when the retained messages are through. They are taken to be after this much quiet. */
const QUIET_MS = 300;
const MOST_TOPICS = 20_000;

/** The other stations, as the broker has them. It has a connection of its own, made when it is first asked. */
export class Fleet {
  readonly changed = new Emitter();
  readonly #ended = new AbortController();
  readonly #running: Promise<void>;
  readonly #retained = new Map<string, unknown>();
  readonly #replies = new Emitter<z.output<typeof Reply>>();
  #subscriptions = new Map<string, Promise<void>>();
  #connection: Promise<MqttClient>;
  #lastRetained = 0;

  constructor(settings: MqttSettings, dataFolder: string) {
    const first = Promise.withResolvers<MqttClient>();
    this.#connection = first.promise;
    const become = (connection: Promise<MqttClient>): void => {
      first.resolve(connection);
      for (const promise of [first.promise, connection]) promise.catch(() => undefined);
      [this.#connection, this.#subscriptions] = [connection, new Map()];
      this.#retained.clear();
      this.changed.emit();
    };
    const down = (text: Phrase): void =>
      become(Promise.reject(new StationError('unavailable', text)));
    if (!settings.url) down(phrase('fleet.no-broker', 'This station has no broker. Set mqtt.url.'));
    this.#running = keepConnected({
      settings,
      dataFolder,
      signal: settings.url ? this.#ended.signal : AbortSignal.abort(),
      options: () => ({}),
      onConnect: (client) =>
        become(
          Promise.resolve(
            client.on('message', (topic, payload, { retain }) =>
              this.#hear(topic, payload, retain),
            ),
          ),
        ),
      onDown: (reason) => down(unreachable(reason)),
    });
  }

  async list(): Promise<OutputOf<'fleet.list'>> {
    await Promise.all([
      this.#subscribe('sightline/+/status'),
      this.#subscribe('sightline/+/recipes'),
    ]);
    return [...this.#retained]
      .flatMap(([topic, message]) => {
        const [, level = '', kind] = topic.split('/');
        const status = kind === 'status' && Status.safeParse(message).data;
        const recipes =
          status && Index.safeParse(this.#retained.get(`sightline/${level}/recipes`)).data?.recipes;
        return status ? { ...status, name: nameIn(level), recipes: recipes || [] } : [];
      })
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  }

  async compare(id: string): Promise<OutputOf<'fleet.compare'>> {
    const [all] = await Promise.all([
      this.list(),
      this.#subscribe(`sightline/+/recipes/${levelOf(id)}`),
    ]);
    const stations = all
      .filter(({ recipes }) => recipes.some((recipe) => recipe.id === id))
      .map(({ name }) => name);
    const fields = stations.map(
      (name) =>
        Fields.safeParse(this.#retained.get(topicOf(name, 'recipes', id))).data?.fields ?? {},
    );
    return { stations, fields: differingFields(fields) };
  }

  /** Rejects with the station's own error. */
  async ask(station: string, command: Command, signal: AbortSignal): Promise<unknown> {
    await this.#subscribe(topicOf(station, 'replies'));
    const id = randomUUID();
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    const stop = this.#replies.on(({ id: answered, result, error }) => {
      if (answered !== id) return;
      if (error === undefined) resolve(result);
      else reject(StationError.fromBody(error) ?? new Error(JSON.stringify(error)));
    });
    const giveUp = (): void =>
      reject(new StationError('timeout', phrase('fleet.no-answer', 'It did not answer in time.')));
    signal.addEventListener('abort', giveUp);
    try {
      signal.throwIfAborted();
      (await this.#connection).publish(
        topicOf(station, 'commands'),
        JSON.stringify({ id, ...command }),
        { qos: 1 },
        () => undefined,
      );
      return await promise;
    } finally {
      stop();
      signal.removeEventListener('abort', giveUp);
    }
  }

  close(): Promise<void> {
    this.#ended.abort();
    return this.#running;
  }

  #hear(topic: string, payload: Buffer, wasRetained: boolean): void {
    const message = objectIn(payload);
    if (topic.split('/')[2] === 'replies') {
      const reply = Reply.safeParse(message).data;
      if (reply) this.#replies.emit(reply);
      return;
    }
    if (wasRetained) this.#lastRetained = performance.now();
    this.#retained.delete(topic);
    if (message && this.#retained.size < MOST_TOPICS) this.#retained.set(topic, message);
    this.changed.emit();
  }

  async #subscribe(filter: string): Promise<void> {
    const client = await this.#connection;
    const subscribe = async (): Promise<void> => {
      await client.subscribeAsync(filter, { qos: 1 }).catch((error: Error) => {
        throw new StationError(
          'unavailable',
          phrase('fleet.subscription-refused', 'The broker refuses {filter}. {reason}', {
            filter,
            reason: phraseOfError(error),
          }),
        );
      });
      do await delay(QUIET_MS);
      while (performance.now() - this.#lastRetained < QUIET_MS);
    };
    const done = this.#subscriptions.get(filter) ?? subscribe();
    this.#subscriptions.set(filter, done);
    return done;
  }
}
