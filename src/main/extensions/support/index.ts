import { readdir, readFile } from 'node:fs/promises';
import { arch, cpus, freemem, platform, release, totalmem } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineExtension, Environment } from '../../sdk.ts';
import { Dispatcher, Redaction, RootContainer, Transfers, writeZip } from '../../unstable.ts';

const REPORTS = {
  'station.json': 'station.status',
  'recipes.json': 'recipes.list',
  'audit.json': 'audit.list',
};

const LINES_A_TURN = 200;

type Setting = { value: unknown; written?: unknown };

/** What a variable holds stays on the station. */
function asWritten({ written, ...setting }: Setting): Setting {
  return { ...setting, value: written ?? setting.value };
}

/** A line may be older than the knowledge that something in it is a password. */
async function maskedLog(text: string, redaction: Redaction): Promise<string> {
  const lines: string[] = [];
  for (const line of text.split('\n')) {
    lines.push(redaction.logLine(line));
    // Parts are being judged meanwhile.
    if (lines.length % LINES_A_TURN === 0) await nextTurn();
  }
  return lines.join('\n');
}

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
    needs: {
      environment: Environment,
      transfers: Transfers,
      services: RootContainer,
      redaction: Redaction,
    },
    async handle({ environment, transfers, services, redaction, caller, signal }) {
      const dispatcher = await services.get(Dispatcher);
      const logs = join(environment.dataFolder, 'logs');
      const name = `sightline-support-${new Date().toISOString().slice(0, 10)}.zip`;
      return transfers.offer(name, (file) =>
        writeZip(file, async (zip) => {
          const add = (path: string, value: unknown): Promise<string> =>
            zip.add(path, JSON.stringify(redaction.value(value), null, 2));
          await add('versions.json', versions(environment.version));
          const settings = await dispatcher.call('settings.list', {}, caller, signal);
          await add('settings.json', (settings as Setting[]).map(asWritten));
          for (const [path, call] of Object.entries(REPORTS))
            await add(path, await dispatcher.call(call, {}, caller, signal));
          for (const log of (await readdir(logs)).filter((found) =>
            found.startsWith('sightline.log'),
          )) {
            // The log may rotate meanwhile.
            const text = await readFile(join(logs, log), 'utf8').catch(() => '');
            await zip.add(`logs/${log}`, await maskedLog(text, redaction), { signal });
          }
        }),
      );
    },
  });
});
