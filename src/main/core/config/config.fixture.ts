import { join } from 'node:path';
import { writeFiles } from '../../../../test/files.ts';
import { scratchFolder } from '../../../../test/scratch.ts';
import { Vault } from '../../secrets/vault.ts';
import { fileProvider } from './providers.ts';
import { ConfigStore } from './store.ts';

export async function openConfig(files, { configPaths = [], environment = {}, ...plan } = {}) {
  const dataFolder = writeFiles(scratchFolder(), files);
  const config = await ConfigStore.open({
    dataFolder,
    configPaths: configPaths.map((path) => (path.startsWith('/') ? path : join(dataFolder, path))),
    environment,
    providers: [fileProvider('file', dataFolder)],
    secrets: new Vault({ dataFolder, variables: () => environment }),
    defaults: [],
    flags: {},
    hooks: [],
    ...plan,
  });
  return Object.assign(config, { dataFolder, write: (more) => writeFiles(dataFolder, more) });
}
