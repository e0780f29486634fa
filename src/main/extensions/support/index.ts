import { readdir, readFile } from 'node:fs/promises';
import { arch, cpus, freemem, platform, release, totalmem } from 'node:os';
import { join } from 'node:path';
import { defineExtension, Environment } from '../../sdk.ts';
import { Dispatcher, RootContainer, Transfers, writeZip } from '../../unstable.ts';

/** Each of these masks its secrets itself. */
const REPORTS = {
  'station.json': 'station.status',
  'settings.json': 'settings.list',
  'recipes.json': 'recipes.list',
  'audit.json': 'audit.list',
};

function versions(sightline: string): unknown {
  const machine = {
    platform: platform(),
    release: release(),
    arch: arch(),
    cpu: cpus()[0]?.model,
    cores: cpus().length,
  };
  const memory = { total: totalmem(), free: freemem(), station: process.memoryUsage.rss() };
  return {
    sightline,
    ...process.versions,
    machine,
    memory,
    uptimeSeconds: Math.round(process.uptime()),
  };
}

export default defineExtension('support', (station) => {
  station.implement('support.bundle', {
    needs: { environment: Environment, transfers: Transfers, services: RootContainer },
    async handle({ environment, transfers, services, caller, signal }) {
      const dispatcher = await services.get(Dispatcher);
      const logs = join(environment.dataFolder, 'logs');
      const name = `sightline-support-${new Date().toISOString().slice(0, 10)}.zip`;
      return transfers.offer(name, (file) =>
        writeZip(file, async (zip) => {
          const add = (path: string, value: unknown): Promise<string> =>
            zip.add(path, JSON.stringify(value, null, 2));
          await add('versions.json', versions(environment.version));
          for (const [path, call] of Object.entries(REPORTS))
            await add(path, await dispatcher.call(call, {}, caller, signal));
          for (const log of (await readdir(logs)).filter((found) =>
            found.startsWith('sightline.log'),
          )) {
            // The log may rotate meanwhile.
            await zip.add(`logs/${log}`, await readFile(join(logs, log)).catch(() => ''), {
              signal,
            });
          }
        }),
      );
    },
  });
});
