import { isObject, type Json, type JsonObject, valueAt } from '../../../../shared/json.ts';
import { type Field, fieldsOf } from '../../../form/fields.ts';
import { keysWithOwnControls } from './tool-params.ts';

/** One of an inspection's `tools`, as the params hold it. */
export interface ToolEntry {
  id: string;
  type: string;
  name: string;
  position: number;
  enabled: boolean;
}

export const isInspection = ({ type }: { type: string }): boolean => type === 'inspection';

function schemaOf(type: unknown, inspection: unknown): JsonObject {
  const kinds = valueAt(inspection, ['properties', 'tools', 'additionalProperties', 'oneOf']);
  const found =
    Array.isArray(kinds) &&
    kinds.find((kind) => valueAt(kind, ['properties', 'type', 'const']) === type);
  return isObject(found) ? found : {};
}

/** In the order in which they run. `schema` is that of the inspection's params. */
export function toolsIn(params: unknown, schema: unknown): ToolEntry[] {
  const tools = valueAt(params, ['tools']);
  return Object.entries(isObject(tools) ? tools : {})
    .map(([id, entry]) => {
      const { type, name, position, enabled } = isObject(entry)
        ? entry
        : ({} as Record<string, Json>);
      const usualName = valueAt(schemaOf(type, schema), ['properties', 'name', 'default']) ?? id;
      return {
        id,
        type: String(type),
        name: typeof name === 'string' ? name : String(usualName),
        position: typeof position === 'number' ? position : 0,
        enabled: enabled !== false,
      };
    })
    .sort((a, b) => a.position - b.position);
}

/** The inspection's own fields, then each tool's. Those of a tool have its name as their group. */
export function fieldsOfInspection(params: unknown, schema: Record<string, unknown>): Field[] {
  const hasScale = isObject(valueAt(params, ['scale']));
  const own = fieldsOf(schema).filter(
    ({ path: [first], key }) =>
      first !== 'tools' && (first !== 'scale' || (hasScale && key === 'scale.mm')),
  );
  const ofTools = toolsIn(params, schema).flatMap(({ id, type, name }) => {
    const ofTool = schemaOf(type, schema);
    const setElsewhere = ['type', 'position', ...keysWithOwnControls(ofTool)];
    return fieldsOf(ofTool, ['tools', id])
      .filter(({ path: [, , key] }) => key !== undefined && !setElsewhere.includes(key))
      .map((field) => ({ ...field, group: name }));
  });
  return [...own, ...ofTools];
}
