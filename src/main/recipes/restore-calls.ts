import { phrase } from '../../shared/phrase.ts';
import { StationBackups } from '../backup/backups.ts';
import type { AuditEvent } from '../core/calls/audit.ts';
import type { StationBuilder } from '../core/extension.ts';
import { Jobs } from '../core/jobs.ts';
import { RestoreCheck } from '../core/restore-check.ts';
import { all } from '../core/services/token.ts';
import { Store } from '../core/store/store.ts';
import { Active } from './active-recipe.ts';
import { KnownKeeper } from './known-images.ts';
import { checkRecipes } from './restore-check.ts';

/** A known image without its file would stop every check, copy and export of its recipe. */
function forgetLostImages([keeper]: KnownKeeper[]): Pick<AuditEvent, 'message' | 'messagePhrase'> {
  const count = keeper?.forgetLost();
  if (!count) return {};
  const words = phrase(
    'restore.images-left-out',
    'Known images that were left out, since the station no longer has them: {count}.',
    { count },
  );
  return { message: words.text, messagePhrase: words };
}

/** Calls that put another store in the place of this one. The devices then follow it. */
export function addRestoreCalls(station: StationBuilder): void {
  station.contribute(RestoreCheck, { create: () => checkRecipes });
  station.implement('store.recover', {
    needs: { active: Active, store: Store, keepers: all(KnownKeeper) },
    async handle({ active, store, keepers, input, audit }) {
      audit({ target: input.choice });
      await active.reloadAfter(() => store.recover(input.choice));
      audit(forgetLostImages(keepers));
    },
  });
  station.implement('backups.restore', {
    needs: { active: Active, backups: StationBackups, jobs: Jobs, keepers: all(KnownKeeper) },
    handle: (call) =>
      call.jobs.run(call, async (job) => {
        const { active, backups, keepers, input, audit } = call;
        const source = backups.find(input);
        audit({ target: source.name });
        const restored = await backups.restore(source, call, job, (swap) =>
          active.reloadAfter(swap),
        );
        audit(forgetLostImages(keepers));
        return restored;
      }),
  });
}
