import { Variables } from '../core/config/variables.ts';
import { Environment } from '../core/environment.ts';
import { defineExtension } from '../core/extension.ts';
import { Log } from '../core/log.ts';
import { Secrets } from '../core/secrets.ts';
import { all } from '../core/services/token.ts';
import { SecretForm } from './form.ts';
import { finishRotation } from './journal.ts';
import { builtInForms, Vault } from './vault.ts';

export default defineExtension('secrets', (station) => {
  const needs = { environment: Environment, variables: Variables };
  for (const form of builtInForms) {
    station.contribute(SecretForm, {
      needs,
      create: ({ environment, variables }) =>
        form({ dataFolder: environment.dataFolder, variables }),
    });
  }
  station.service(Secrets, {
    needs: { ...needs, forms: all(SecretForm), log: Log },
    async create({ environment: { dataFolder }, variables, forms, log }) {
      const places = { dataFolder, variables };
      // Old and new keys both open, so a rotation that cannot be completed need not stop the line.
      await finishRotation(places).then(
        (finished) => finished && log.warn(finished),
        (err) => log.warn({ err }, 'A key rotation is not complete'),
      );
      return new Vault(places, forms);
    },
  });
});
