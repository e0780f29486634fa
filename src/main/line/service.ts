import { contract } from '../../shared/contract/index.ts';
import { phraseOfError } from '../../shared/errors.ts';
import { sameJson } from '../../shared/json.ts';
import { Audit, type AuditDetails, failureOf } from '../core/calls/audit.ts';
import type { Requester } from '../core/calls/caller.ts';
import { authorize } from '../core/calls/dispatcher.ts';
import { tellAll } from '../core/listeners.ts';
import { Log } from '../core/log.ts';
import type { Resolved } from '../core/services/token.ts';
import type { Line } from './line.ts';
import { TheProduction } from './production.ts';
import { LineRefusal } from './refusal.ts';
import { obstacleOf } from './state.ts';

export const lineNeeds = { audit: Audit, log: Log, production: TheProduction };

type Action = 'inspection.trigger' | 'recipes.activate' | 'recipes.activateNumber';

/** Each part has its stored result, so the trail counts those with a part id and does not list them. */
export function auditOfTrigger(partId: number | undefined): AuditDetails {
  return partId === undefined ? {} : { target: `Part ${partId}`, routine: true };
}

/** The line as links see it: their requests are checked and audited as the same calls of a client are. */
export function createLine({ audit, log, production }: Resolved<typeof lineNeeds>): Line {
  const record = (action: Action, by: Requester, details: AuditDetails, error?: unknown): void => {
    const { via, role, user = null, address } = by;
    const failure = error === undefined ? {} : failureOf(error);
    audit.record({ action, via, role, user, address, ...details, ...failure });
  };

  return {
    get state() {
      return production.state;
    },
    get activeRecipe() {
      return production.activeRecipe;
    },
    get triggerHolder() {
      return production.holder;
    },
    onChange(listener) {
      const now = (): unknown => [production.state, production.activeRecipe, production.holder];
      let told = now();
      return production.changed.on(() => {
        if (sameJson(told, now())) return;
        told = now();
        tellAll([listener], undefined, (err) =>
          log.error({ err }, 'A listener to the line failed'),
        );
      });
    },
    trigger(by, { partId, text } = {}) {
      const details = { ...auditOfTrigger(partId), routine: true };
      try {
        authorize(contract['inspection.trigger'], by);
        if (production.state !== 'ready') throw new LineRefusal(obstacleOf(production.state));
        production.expectTriggersFreeFor(by.via);
        const verdict = production.inspect(partId ?? null, text);
        // The first entry of a minute is written to the disk, which the camera must not wait for.
        void verdict.then(() => record('inspection.trigger', by, details));
        return verdict;
      } catch (error) {
        record('inspection.trigger', by, details, error);
        throw error;
      }
    },
    async changeRecipe(by, recipe) {
      const action = typeof recipe === 'number' ? 'recipes.activateNumber' : 'recipes.activate';
      try {
        authorize(contract[action], by);
        await production.changeRecipe(recipe, by.user ?? null, (details) =>
          record(action, by, details),
        );
        production.changeAnswered.emit({ via: by.via, refused: undefined });
      } catch (error) {
        record(action, by, { target: String(recipe) }, error);
        const refused = { recipe, time: new Date().toISOString(), reason: phraseOfError(error) };
        production.changeAnswered.emit({ via: by.via, refused });
        throw error;
      }
    },
    takeTriggers: (link, isTaken) => production.takeTriggers(link, isTaken),
    takeAllParts: (taker) => production.count.add(taker),
    runContinuously(isOn) {
      production.isContinuous = isOn;
    },
  };
}
