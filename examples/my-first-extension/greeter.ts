import { type DeviceType, handle, message, z } from 'sightline/sdk';

export const Greet = message<{ name: string }, string>('my-first-extension.greet');

export const greeter: DeviceType<{ greeting: string }> = {
  type: 'greeter',
  title: 'Greeter',
  params: z.strictObject({ greeting: z.string().default('Hello').meta({ title: 'Greeting' }) }),
  start({ params }) {
    // Its handlers run one at a time, so this needs no lock.
    let greeted = 0;
    return [
      handle(Greet, ({ name }) => `${params.greeting}, ${name}! You are number ${++greeted}.`),
    ];
  },
};
