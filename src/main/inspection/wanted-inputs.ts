import type { OutputKind } from '../../shared/figures.ts';
import type { Step } from './program.ts';
import { type Field, shownFieldsOf } from './shown-fields.ts';

/** A reference among a tool's params. */
export interface WantedInput {
  reference: string;
  /** Undefined for any kind. */
  accepts?: OutputKind[];
  /** Whether the tool takes only one value for it. */
  isSingle: boolean;
}

/** Undefined for a param that is no `inputParam`. */
const acceptedBy = (field: Field): OutputKind[] | undefined =>
  field.accepts ??
  [...(field.anyOf ?? []), ...(field.items ? [field.items] : [])].map(acceptedBy).find(Boolean);

export function wantedInputsOf(step: Step): WantedInput[] {
  const { tool, entry } = step;
  if (tool.inputsOf)
    return tool.inputsOf(entry as never).map((reference) => ({ reference, isSingle: false }));
  return shownFieldsOf(step).flatMap(([key, field]) => {
    const accepts = acceptedBy(field);
    if (!accepts) return [];
    const references = [entry[key]].flat().filter((reference) => typeof reference === 'string');
    const isSingle = !Array.isArray(entry[key]);
    return references.map((reference) => ({ reference, accepts, isSingle }));
  });
}
