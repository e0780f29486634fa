import { type StationBuilder, token, z } from 'sightline/sdk';
import {
  callerWithRole,
  Dispatcher,
  HandshakeRefusal,
  type HandshakeSession,
  type InnerClient,
  innerClient,
  Links,
  statusOf,
} from 'sightline/unstable';

const Link = token<{ session: HandshakeSession; client: InnerClient; close(): void }>('GateLink');

function refusalOf(error: unknown): object {
  if (!(error instanceof HandshakeRefusal)) throw error;
  return { refused: error.number, code: error.code };
}

/** A link that offers the handshake both as messages and as bits. */
export function addLink(station: StationBuilder): void {
  station.service(Link, {
    needs: { links: Links, dispatcher: Dispatcher },
    create({ links, dispatcher }) {
      const report = links.add({ name: 'gate', title: 'Gate', advice: 'Open the gate.' });
      report.set('up', 'The gate is open.', 'gate 1');
      return {
        session: report.handshake({ capacity: 4 }),
        client: innerClient(dispatcher, callerWithRole('gate', 'operator')),
        close: () => report.close(),
      };
    },
    dispose: (link) => link.close(),
  });
  const route = { role: 'operator', output: z.unknown(), needs: { link: Link } } as const;

  station.route({
    ...route,
    method: 'POST',
    path: '/parts',
    summary: 'Inspect one part',
    input: z.strictObject({ partId: z.int() }),
    async handle({ link: { session, client }, input }) {
      try {
        return await session.inspect(input.partId, client);
      } catch (error) {
        return refusalOf(error);
      } finally {
        session.release();
      }
    },
  });
  station.route({
    ...route,
    method: 'POST',
    path: '/recipe',
    summary: 'Change the recipe, and tell which is active then',
    input: z.strictObject({ id: z.string(), number: z.int() }),
    handle: ({ link: { session, client }, input }) =>
      session
        .changeRecipe(input, client)
        .then(async () => (await client.call('station.status', {})).activeRecipe, refusalOf),
  });
  station.route({
    ...route,
    method: 'PUT',
    path: '/bits',
    summary: "Write some of the PLC's side of the handshake",
    input: z.strictObject({ control: z.record(z.string(), z.union([z.boolean(), z.int()])) }),
    handle({ link: { session, client }, input }) {
      session.write(input.control, client);
      return null;
    },
  });
  station.route({
    ...route,
    method: 'GET',
    path: '/bits',
    summary: "Read the station's side of the handshake",
    handle: ({ link: { session } }) => ({
      status: statusOf(session.state),
      shown: session.state.shown,
      waiting: session.state.waiting.length,
      error: session.state.error,
    }),
  });
}
