import { z } from 'zod';
import type { FieldHints } from '../../shared/contract/devices.ts';
import type { OutputKind } from '../../shared/figures.ts';
import { type Json, valueAt } from '../../shared/json.ts';
import type { InspectionTool } from './contract.ts';
import type { Step } from './program.ts';

/** A reference among a tool's params. */
export interface WantedInput {
  reference: string;
  /** Undefined for any kind. */
  accepts?: OutputKind[];
  /** Whether the tool takes only one value for it. */
  isSingle: boolean;
}

/** As much of a param's JSON Schema as leads to an `inputParam`. */
interface Field extends Pick<FieldHints, 'when'> {
  accepts?: OutputKind[];
  anyOf?: Field[];
  items?: Field;
}

const acceptedBy = (field: Field): OutputKind[] | undefined =>
  field.accepts ??
  [...(field.anyOf ?? []), ...(field.items ? [field.items] : [])].map(acceptedBy).find(Boolean);

const inputFields = new WeakMap<InspectionTool, [key: string, field: Field][]>();

function inputFieldsOf(tool: InspectionTool): [key: string, field: Field][] {
  const known = inputFields.get(tool);
  if (known) return known;
  const { properties = {} } = z.toJSONSchema(tool.params, { io: 'input', unrepresentable: 'any' });
  const fields = Object.entries(properties as Record<string, Field>);
  const found = fields.filter(([, field]) => acceptedBy(field));
  inputFields.set(tool, found);
  return found;
}

/** A param that the form hides is left out, as it may still hold what an earlier choice needed. */
export function wantedInputsOf({ tool, entry }: Step): WantedInput[] {
  if (tool.inputsOf)
    return tool.inputsOf(entry as never).map((reference) => ({ reference, isSingle: false }));
  const isShown = ({ when = {} }: Field): boolean =>
    Object.entries(when).every(([key, values]) =>
      (values as Json[]).includes(valueAt(entry as Json, key.split('.')) ?? null),
    );
  return inputFieldsOf(tool)
    .filter(([, field]) => isShown(field))
    .flatMap(([key, field]) =>
      [entry[key]]
        .flat()
        .filter((reference) => typeof reference === 'string')
        .map((reference) => ({
          reference,
          accepts: acceptedBy(field),
          isSingle: !Array.isArray(entry[key]),
        })),
    );
}
