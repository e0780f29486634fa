import { serveJobs } from '../../core/workers/serve.ts';

/** Left to itself the library would fall back to the kernel's keyring, which a restart empties. */
const options = { linux: { store: 'secret-service' } } as const;

async function entry(service: string, name: string) {
  const { Entry } = await import('@napi-rs/keyring');
  return new Entry(service, name, options);
}

const jobs = {
  async read({ services, name }: { services: string[]; name: string }): Promise<string | null> {
    for (const service of services) {
      const text = (await entry(service, name)).getPassword();
      if (text !== null) return text;
    }
    return null;
  },
  async write({ service, name, text }: Record<'service' | 'name' | 'text', string>): Promise<void> {
    (await entry(service, name)).setPassword(text);
  },
};
export type KeyringJobs = typeof jobs;

serveJobs(jobs);
