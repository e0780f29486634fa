import { Actors, defineExtension, z } from 'sightline/sdk';
import { Greet, greeter } from './greeter.ts';

export default defineExtension('my-first-extension', (station) => {
  station.route({
    method: 'GET',
    path: '/greet',
    summary: 'Say hello',
    role: 'viewer',
    handle: () => 'Hello, world!',
  });

  station.device(greeter);

  station.route({
    method: 'POST',
    path: '/greet/:name',
    summary: 'Have the greeter greet somebody',
    role: 'operator',
    input: z.strictObject({ name: z.string() }),
    needs: { actors: Actors },
    handle: ({ actors, input }) => actors.ask(Greet, input),
  });
});
