import type { ToolOutcome } from '../../../../shared/contract/inspection.ts';
import type { Figure, OutputKind } from '../../../../shared/figures.ts';
import { withNames } from '../../../../shared/formula/tokens.ts';
import { type Json, valueAt } from '../../../../shared/json.ts';
import { parseReference, type Reference } from '../../../../shared/references.ts';
import { repeatOf } from './repeat-grips.ts';
import type { Tool, ToolProps } from './setup.ts';
import { isMeasured } from './stale-limits.ts';
import { canFollow, type InputParam, inputParamsOf } from './tool-params.ts';

/* What a tool takes from the tools before it, and what it could take. */

/** An output of a tool. */
export interface Source {
  tool: Tool;
  output: string;
  title: string;
  kind: OutputKind;
}

/** A figure on the held image that an input can take. */
export interface Target {
  source: Source;
  reference: Reference;
  figure: Figure;
}

export type Trouble = 'gone' | 'later' | 'off' | 'unfit';

const entryOf = ({ setup, tool }: ToolProps): Json | undefined =>
  valueAt(setup.tuning.device.params, ['tools', tool.id]);

const toolsBefore = ({ setup: { tools }, tool }: ToolProps): Tool[] =>
  tools.slice(0, tools.indexOf(tool));

export const locatesBefore = (props: ToolProps): Tool[] =>
  toolsBefore(props).filter(({ info }) => info?.locates);

export function followsOf({ setup, tool }: ToolProps): boolean | string {
  const follows = canFollow(tool.info?.schema) ? setup.shown('tools', tool.id, 'follows') : true;
  return typeof follows === 'string' ? follows : follows !== false;
}

/** The id of the tool whose parts it runs on. */
export function leaderOf(props: ToolProps): string | undefined {
  const follows = followsOf(props);
  if (follows === true) return locatesBefore(props).findLast(({ enabled }) => enabled)?.id;
  return follows || undefined;
}

/** The inputs that have a meaning with the tool's other params, each with the kinds that it then takes. */
export function inputsInUse(props: ToolProps): InputParam[] {
  const { info } = props.tool;
  if (!info) return [];
  const holds = (condition: Pick<InputParam, 'when'>): boolean =>
    isMeasured(condition, info, entryOf(props));
  return inputParamsOf(info.schema)
    .filter(holds)
    .map((param) => {
      // A param that is bound to a variable meets every condition, and so narrows nothing.
      const [offer, ...others] = param.offers.filter(holds);
      return offer && others.length === 0 ? { ...param, accepts: offer.kinds } : param;
    });
}

export function referencesIn({ setup, tool }: ToolProps, { key }: InputParam): string[] {
  return [setup.shown('tools', tool.id, key)].flat().filter((value) => typeof value === 'string');
}

/** What a tool gives with its params as they are, of these kinds. */
export function sourcesOf(props: ToolProps, accepts: OutputKind[]): Source[] {
  const { tool } = props;
  const { info } = tool;
  if (!info) return [];
  const numbers = info.measurements.map((measured) => ({ ...measured, kind: 'number' as const }));
  return [...(info.outputs ?? []), ...numbers]
    .filter((output) => accepts.includes(output.kind) && isMeasured(output, info, entryOf(props)))
    .map(({ name, title, kind }) => ({ tool, output: name, title, kind }));
}

/** What the earlier tools that are in use give, of these kinds. */
export function sourcesFor(props: ToolProps, accepts: OutputKind[]): Source[] {
  return toolsBefore(props)
    .filter(({ enabled }) => enabled)
    .flatMap((tool) => sourcesOf({ ...props, tool }, accepts));
}

/** The numbers by which a reference can name one of a tool's places on the held image. */
export function placeNumbersOf(outcome: ToolOutcome | undefined): number[] {
  const numbers = new Set(outcome?.places?.flatMap(({ at }) => at.at(-1) ?? []));
  return [...numbers].sort((a, b) => a - b);
}

/**
 * A figure of a tool that is repeated, or that finds several parts, stands for that one place. That of
 * a tool which only follows several parts stands for all, so that each part is measured by its own.
 */
export function targetsFor(props: ToolProps, { accepts }: InputParam): Target[] {
  return sourcesFor(props, accepts).flatMap((source) => {
    const { tool, output } = source;
    const findsSeveral =
      tool.info?.locates && (props.setup.shown('tools', tool.id, 'max_count') ?? 1) !== 1;
    const numbersPlaces = findsSeveral || repeatOf({ ...props, tool }) !== undefined;
    const places = tool.outcome?.places ?? [{ at: [], figures: tool.outcome?.figures }];
    return places.flatMap(({ at, figures }) => {
      const figure = figures?.[output];
      const place = numbersPlaces && places.length > 1 ? at.at(-1) : undefined;
      return figure ? [{ source, figure, reference: { toolId: tool.id, place, output } }] : [];
    });
  });
}

export function troubleWithSource(props: ToolProps, toolId: string): Trouble | undefined {
  const source = props.setup.tools.find(({ id }) => id === toolId);
  if (!source) return 'gone';
  if (!toolsBefore(props).includes(source)) return 'later';
  return source.enabled ? undefined : 'off';
}

export function troubleWithInput(
  props: ToolProps,
  { accepts }: InputParam,
  text: string,
): Trouble | undefined {
  const reference = parseReference(text);
  if (!reference) return 'gone';
  const fits = sourcesFor(props, accepts).some(
    ({ tool, output }) => tool.id === reference.toolId && output === reference.output,
  );
  return troubleWithSource(props, reference.toolId) ?? (fits ? undefined : 'unfit');
}

function referencesInFormula({ setup, tool }: ToolProps): Reference[] {
  const formula = setup.shown('tools', tool.id, 'formula');
  if (tool.type !== 'formula' || typeof formula !== 'string') return [];
  const names: string[] = [];
  withNames(formula, (name) => {
    names.push(name);
    return name;
  });
  return names.flatMap((name) => parseReference(name) ?? []);
}

export function hasBrokenSource(props: ToolProps): boolean {
  if (referencesInFormula(props).some(({ toolId }) => troubleWithSource(props, toolId)))
    return true;
  const follows = followsOf(props);
  if (typeof follows === 'string' && troubleWithSource(props, follows)) return true;
  return inputsInUse(props).some((param) =>
    referencesIn(props, param).some((text) => troubleWithInput(props, param, text)),
  );
}

/** The tools that take an input from this one, or that follow it. */
export function usersOf({ setup, tool: source }: ToolProps): Tool[] {
  // Also within a longer text, as a formula has it.
  const mention = new RegExp(`(?<![a-z0-9-])${source.id}(#\\d+)?\\.`);
  return setup.tools.filter((tool) => {
    const props = { setup, tool };
    const isUser = leaderOf(props) === source.id || mention.test(JSON.stringify(entryOf(props)));
    return tool !== source && isUser;
  });
}
