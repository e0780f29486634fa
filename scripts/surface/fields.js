/** A line for each field of a JSON Schema, at any depth, and one for each choice of a field. */
export function fieldsOf(schema, owner, path = '') {
  if (typeof schema !== 'object' || schema === null) return [];
  const at = path ? `${owner} ${path}` : owner;
  const inner = (child, name) => fieldsOf(child, owner, path ? `${path}.${name}` : name);
  const choices = schema.enum ?? ('const' in schema ? [schema.const] : []);
  const variants = [schema.anyOf, schema.oneOf, schema.allOf].flatMap((list) => list ?? []);
  return [
    ...(path && !path.endsWith('*') ? [at] : []),
    ...choices.map((choice) => `${at} = ${JSON.stringify(choice)}`),
    ...variants.flatMap((variant) => fieldsOf(variant, owner, path)),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, field]) => inner(field, name)),
    ...[schema.items, schema.additionalProperties].flatMap((each) => inner(each, '*')),
  ];
}
