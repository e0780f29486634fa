import { WholeConfig } from '../config/store.ts';
import { all, type Needs, type Register, type Token, token } from '../services/token.ts';
import type { OptionsDefinition, OptionsSteps } from './definition.ts';
import { type BoundSteps, OptionsSource, OptionsSources } from './source.ts';

type Registry = Record<'service' | 'contribute', Register>;

/** Known before the settings load, since they give the defaults. */
export const OptionsDefinitions = token<OptionsDefinition<unknown>>('OptionsDefinitions');

const stepTokens = new WeakMap<object, Token<unknown>>();

function stepsOf<T>(definition: OptionsDefinition<T>): Token<BoundSteps<T>> {
  const found = stepTokens.get(definition) ?? token(`The steps for ${definition.section}`);
  stepTokens.set(definition, found);
  return found as Token<BoundSteps<T>>;
}

export function registerOptions<T>(station: Registry, definition: OptionsDefinition<T>): void {
  const Source = token<OptionsSource<T>>(`The options of ${definition.section}`);
  station.service(Source, {
    needs: { config: WholeConfig, steps: all(stepsOf(definition)) },
    create: ({ config, steps }) => new OptionsSource(definition, config, steps),
  });
  const needs = { source: Source };
  station.contribute(OptionsDefinitions, { create: () => definition });
  station.contribute(OptionsSources, { needs, create: ({ source }) => source });
  station.service(definition.fixed, { needs, create: ({ source }) => source.fixed() });
  station.service(definition.monitor, { needs, create: ({ source }) => source.monitor() });
  station.service(definition.snapshot, {
    lifetime: 'scoped',
    needs,
    create: ({ source }) => source.snapshot(),
  });
}

export function registerSteps<T>(
  station: Registry,
  definition: OptionsDefinition<T>,
  steps: OptionsSteps<T, Needs>,
): void {
  station.contribute(stepsOf(definition), {
    needs: steps.needs,
    create: (services) => ({ steps, services }),
  });
}
