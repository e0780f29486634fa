import { Variables } from '../config/variables.ts';
import { Environment } from '../environment.ts';
import { defineExtension } from '../extension.ts';
import { all } from '../services/token.ts';
import { SecretForm } from './form.ts';
import { Secrets } from './secrets.ts';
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
    needs: { ...needs, forms: all(SecretForm) },
    create: ({ environment: { dataFolder }, variables, forms }) =>
      new Vault({ dataFolder, variables }, forms),
  });
});
