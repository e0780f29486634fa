import { StationClient } from '../../shared/client.ts';
import { lampStation } from '../recipes/lamp.fixture.ts';

export const PASSWORD = 'correct horse';
export const remote = { via: 'web', local: false, address: '192.0.2.7' };

/** A station past its commissioning, whose only account is `tech`. `admin` is the command line. */
export async function guardedStation(options = {}) {
  const station = await lampStation(options);
  const clientOf = (peer) => new StationClient(station.connect('calls', peer));
  const admin = clientOf({ via: 'cli', local: true });
  const add = (name, role) => admin.call('accounts.create', { name, role, password: PASSWORD });
  await add('tech', 'technician');
  return {
    ...station,
    admin,
    clientOf,
    add,
    async signIn(name, password = PASSWORD) {
      const client = clientOf(remote);
      const { token } = await client.call('session.signIn', { name, password });
      return Object.assign(client, { token });
    },
    /** An API token spares a test the cost of scrypt. */
    async as(role) {
      const client = clientOf(remote);
      await client.call('session.resume', await admin.call('tokens.create', { name: role, role }));
      return client;
    },
    trail: async (filter = {}) => (await admin.call('audit.list', filter)).entries,
  };
}

export const codeOf = (call) =>
  call.then(
    () => 'done',
    ({ code }) => code,
  );
