/** `{$gap}` names the entry `gap` of the tool's `variables`. Any other name is a reference to a tool's output. */
export const variableIn = (name: string): string | undefined =>
  name.startsWith('$') ? name.slice(1) : undefined;
