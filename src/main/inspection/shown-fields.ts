import { z } from 'zod';
import type { FieldHints } from '../../shared/contract/devices.ts';
import type { OutputKind } from '../../shared/figures.ts';
import { type Json, valueAt } from '../../shared/json.ts';
import type { InspectionTool } from './contract.ts';
import type { Step } from './program.ts';

/** As much of a param's JSON Schema as the station acts on. */
export interface Field extends Pick<FieldHints, 'when'> {
  accepts?: OutputKind[];
  anyOf?: Field[];
  items?: Field;
}

type Fields = [key: string, field: Field][];

const knownFields = new WeakMap<InspectionTool, Fields>();

function fieldsOf(tool: InspectionTool): Fields {
  const known = knownFields.get(tool);
  if (known) return known;
  const { properties = {} } = z.toJSONSchema(tool.params, { io: 'input', unrepresentable: 'any' });
  const fields = Object.entries(properties as Record<string, Field>);
  knownFields.set(tool, fields);
  return fields;
}

/** A param that the form hides is left out, as it may still hold what an earlier choice needed. */
export function shownFieldsOf({ tool, entry }: Step): Fields {
  return fieldsOf(tool).filter(([, { when = {} }]) =>
    Object.entries(when).every(([key, values]) =>
      (values as Json[]).includes(valueAt(entry as Json, key.split('.')) ?? null),
    ),
  );
}
