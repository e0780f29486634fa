import { StationBackups } from '../backup/backups.ts';
import type { StationBuilder } from '../core/extension.ts';
import { Jobs } from '../core/jobs.ts';
import { RestoreCheck } from '../core/restore-check.ts';
import { Store } from '../core/store/store.ts';
import { Active } from './active-recipe.ts';
import { checkRecipes } from './restore-check.ts';

/** Calls that put another store in the place of this one. The devices then follow it. */
export function addRestoreCalls(station: StationBuilder): void {
  station.contribute(RestoreCheck, { create: () => checkRecipes });
  station.implement('store.recover', {
    needs: { active: Active, store: Store },
    handle({ active, store, input, audit }) {
      audit({ target: input.choice });
      return active.reloadAfter(() => store.recover(input.choice));
    },
  });
  station.implement('backups.restore', {
    needs: { active: Active, backups: StationBackups, jobs: Jobs },
    handle: (call) =>
      call.jobs.run(call, (job) => {
        const { active, backups, input, audit } = call;
        const source = backups.find(input);
        audit({ target: source.name });
        return backups.restore(source, call, job, (swap) => active.reloadAfter(swap));
      }),
  });
}
