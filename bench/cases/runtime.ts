// What the actors and the services cost, in a running station.
import { asFunction, createContainer } from 'awilix';
import { sdk, withStation } from '../built.ts';
import { compared, inTurns, millisecondsOf, type Row } from '../measure.ts';

const CALLS = 200_000;

/** `loop` makes all the calls itself, so that each is compiled for its own. */
const nanoseconds = (loop: () => unknown) => async (): Promise<number> =>
  (1e6 * (await millisecondsOf(loop))) / CALLS;

export async function measure(): Promise<Row[]> {
  const Next = sdk.message<number, number>('bench.next');
  const next = async (count: number): Promise<number> => count + 1;
  const names = Array.from({ length: 8 }, (_, at) => `service${at}`);
  const tokens = names.map((name) => sdk.token<object>(name));
  const extension = sdk.defineExtension('bench', (station) => {
    for (const token of tokens) station.service(token, { create: () => ({}) });
    const start = () => [sdk.handle(Next, next)];
    station.device({ type: 'counter', title: 'Counter', params: sdk.z.strictObject({}), start });
  });
  const container = createContainer();
  for (const name of names) container.register(name, asFunction(() => ({})).singleton());
  const recipes = [{ title: 'Bench', devices: [{ type: 'counter', name: 'Counter', params: {} }] }];

  return withStation({ extensions: [extension], recipes }, async ({ services }) => {
    const actors = await services.get(sdk.Actors);
    const options = { deviceId: actors.statuses()[0]?.id };
    const asking = await inTurns(
      15,
      nanoseconds(async () => {
        for (let count = 0; count < CALLS; ) count = await actors.ask(Next, count, options);
      }),
      nanoseconds(async () => {
        for (let count = 0; count < CALLS; ) count = await next(count);
      }),
      3,
    );

    const kept = new Array<unknown>(8);
    const peer = nanoseconds(() => {
      for (let at = 0; at < CALLS; at++) kept[at & 7] = container.resolve(names[at & 7]);
    });
    const lookUp = nanoseconds(() => {
      for (let at = 0; at < CALLS; at++) kept[at & 7] = services.get(tokens[at & 7]);
    });
    const awaited = nanoseconds(async () => {
      for (let at = 0; at < CALLS; at++) kept[at & 7] = await services.get(tokens[at & 7]);
    });
    const [looking, awaiting] = [
      await inTurns(15, lookUp, peer, 3),
      await inTurns(15, awaited, peer, 3),
    ];
    return [
      compared('Actor ask and reply', asking, 'ns', 'at most 10', (ratio) => ratio <= 10),
      compared('Cached singleton look-up', looking, 'ns', 'below 1', (ratio) => ratio < 1),
      {
        ...compared('Cached singleton look-up, with its await', awaiting, 'ns', '', () => true),
        target: null,
        met: null,
      },
    ];
  });
}
