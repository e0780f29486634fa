import { phraseOfError } from '../../../../../shared/errors.ts';
import { parseFormula } from '../../../../../shared/formula/formula.ts';
import { syntaxError, unknownName, withNames } from '../../../../../shared/formula/tokens.ts';
import type { Value } from '../../../../../shared/formula/values.ts';
import { isObject, type Json } from '../../../../../shared/json.ts';
import type { Phrase } from '../../../../../shared/phrase.ts';
import { parseReference, type Reference } from '../../../../../shared/references.ts';
import { variableOf } from '../../../../form/values.ts';
import type { ToolProps } from '../setup.ts';
import { leaderOf, sourcesFor } from '../sources.ts';
import { storedName, VARIABLE_SIGN } from './names.ts';

/** What a formula can name with a `$`: how its tool stores that, and its value now. */
export type Variables = Map<string, { stored: Json; value: number | string | undefined }>;

/** What comes of a formula as it is typed. Only one that is `wrong` cannot be applied. */
export type Preview =
  | { state: 'empty' | 'unknown' }
  | { state: 'wrong' | 'failing'; why: Phrase }
  | { state: 'value'; value: Value; at: number[] };

/** The station's variables, and the tool's own entries, which go before them. */
export function variablesFor(
  { setup, tool }: ToolProps,
  station: Record<string, number | string>,
): Variables {
  const own = setup.shown('tools', tool.id, 'variables');
  const values = new Map(Object.entries(station));
  const entries: [string, Json][] = [
    ...[...values.keys()].map((name): [string, Json] => [name, { __var: name }]),
    ...Object.entries(isObject(own) ? own : {}),
  ];
  return new Map(
    entries.map(([name, stored]) => {
      const bound = variableOf(stored);
      return [
        name,
        { stored, value: bound === undefined ? (stored as number | string) : values.get(bound) },
      ];
    }),
  );
}

/** The numbers of the part whose values are shown, as in the tool's form. Empty if it runs once. */
function shownPartOf({ tool }: ToolProps): number[] {
  const places = tool.outcome?.places ?? [];
  return (places.find(({ pass }) => !pass) ?? places[0])?.at ?? [];
}

/** Undefined where the held image's outcome does not tell what the station would hand to the formula. */
function heldValues(
  props: ToolProps,
  { toolId, place, output }: Reference,
): (number | string)[] | undefined {
  const source = props.setup.tools.find(({ id }) => id === toolId);
  if (!source?.outcome) return undefined;
  const { outcome } = source;
  const part = outcome.places ? shownPartOf(props) : [];
  // The numbers of a source's places are those of the formula's parts only if it lies on them too.
  const sharesParts = [toolId, leaderOf({ ...props, tool: source })].includes(leaderOf(props));
  if (part.length > 0 && !sharesParts) return undefined;
  const isOnPart = (at: number[]): boolean =>
    at.slice(0, part.length).every((number, level) => number === part[level]);
  const isMeant = (at: number[]): boolean =>
    place === undefined ? isOnPart(at) : at.at(-1) === place && isOnPart(at.slice(0, -1));
  const only = {
    at: [1],
    text: outcome.text,
    values: {
      ...outcome.reads?.[0],
      ...Object.fromEntries(outcome.measurements.map(({ name, value }) => [name, value])),
    },
  };
  const values = (outcome.places ?? [only])
    .filter(({ at }) => isMeant(at))
    .map(({ text, values }) => (output === 'text' ? text : values[output]));
  const known = values.filter((value) => value !== undefined && value !== null);
  return known.length > 0 && known.length === values.length ? known : undefined;
}

/** `text` is the formula as it is shown, so a place in it is one that the engineer sees. */
export function previewOf(props: ToolProps, variables: Variables, text: string): Preview {
  if (text.trim() === '') return { state: 'empty' };
  const sources = sourcesFor(props, ['number', 'text']);
  const values = new Map<string, (number | string)[] | undefined>();
  const lookUp = (name: string, index: number): string => {
    const variable = name.startsWith(VARIABLE_SIGN)
      ? variables.get(name.slice(1))?.value
      : undefined;
    const reference = parseReference(storedName(props.setup.tools, name));
    const isGiven = sources.some(
      ({ tool, output }) => tool.id === reference?.toolId && output === reference.output,
    );
    if (variable !== undefined) values.set(name, [variable]);
    else if (reference && isGiven) values.set(name, heldValues(props, reference));
    else throw syntaxError(unknownName(name), index);
    return name;
  };

  let state: 'wrong' | 'failing' = 'wrong';
  try {
    const formula = parseFormula(text);
    withNames(text, lookUp);
    if ([...values.values()].includes(undefined)) return { state: 'unknown' };
    state = 'failing';
    const value = formula.evaluate((name) => values.get(name) ?? []);
    return { state: 'value', value, at: shownPartOf(props) };
  } catch (error) {
    return { state, why: phraseOfError(error) };
  }
}
