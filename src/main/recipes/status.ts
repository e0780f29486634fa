import type { DeviceStatus } from '../../shared/contract/devices.ts';
import type { StationStatus } from '../../shared/contract/status.ts';
import { unsubscribeAll } from '../../shared/emitter.ts';
import { Actors } from '../core/actors/actors.ts';
import { Environment } from '../core/environment.ts';
import type { StationBuilder } from '../core/extension.ts';
import { HealthCheck } from '../core/health.ts';
import { Notices } from '../core/notices.ts';
import { all, type Resolved } from '../core/services/token.ts';
import { StationOptions } from '../core/station-options.ts';
import { Active, type ActiveRecipe } from './active-recipe.ts';
import { Catalog } from './catalog.ts';

const needs = {
  active: Active,
  actors: Actors,
  catalog: Catalog,
  environment: Environment,
  notices: Notices,
  options: StationOptions.monitor,
};

function stateOf(
  { phase, requested }: ActiveRecipe,
  devices: DeviceStatus[],
): StationStatus['state'] {
  if (phase !== 'running') return phase === 'opened' ? 'starting' : 'stopped';
  if (requested) return 'switching';
  if (devices.length === 0) return 'idle';
  if (devices.some(({ state }) => state === 'failed')) return 'degraded';
  return devices.every(({ state }) => state === 'running') ? 'running' : 'starting';
}

function statusOf(parts: Resolved<typeof needs>): StationStatus {
  const recipe = parts.catalog.active();
  const devices = parts.actors.statuses();
  return {
    name: parts.options.value.name,
    version: parts.environment.version,
    state: stateOf(parts.active, devices),
    activeRecipe: recipe
      ? { ...recipe, hasDraft: recipe.draft !== null && !recipe.heldBack }
      : null,
    requestedRecipe: parts.active.requested ?? null,
    devices,
    notices: parts.notices.list(),
  };
}

export function addStatusCalls(station: StationBuilder): void {
  station.implement('station.status', {
    needs,
    handle: statusOf,
    watch: ({ actors, catalog, notices, options }, changed) =>
      unsubscribeAll(
        options.onChange(changed),
        actors.onStatus(changed),
        catalog.changed.on(changed),
        notices.changed.on(changed),
      ),
  });
  station.implement('station.health', {
    needs: { ...needs, checks: all(HealthCheck) },
    handle(parts) {
      const { state, notices, version } = statusOf(parts);
      const degraded =
        state === 'degraded' ||
        notices.some(({ severity }) => severity === 'error') ||
        !parts.checks.every((isWell) => isWell());
      return { status: degraded ? 'degraded' : 'ok', version } as const;
    },
  });
}
