/**
 * Names an output of a tool: `bore.diameter`. Of a tool that runs at several places, or that finds
 * several parts, `pocket#7.area` names the seventh.
 */
export interface Reference {
  toolId: string;
  /** From 1. */
  place?: number;
  output: string;
}

export const REFERENCE = /^([a-z][a-z0-9-]*)(?:#([1-9]\d*))?\.([^.]+)$/;

/** Undefined for a text that is no reference. */
export function parseReference(text: string): Reference | undefined {
  const [, toolId, place, output] = REFERENCE.exec(text) ?? [];
  if (toolId === undefined || output === undefined) return undefined;
  return { toolId, output, ...(place !== undefined && { place: Number(place) }) };
}

export function referenceText({ toolId, place, output }: Reference): string {
  return `${toolId}${place === undefined ? '' : `#${place}`}.${output}`;
}

/** "Pocket 7", and "Bore 1 #7" where two numbers would meet. */
export const numbered = (name: string, number: number | string): string =>
  `${name} ${/\d$/.test(name) ? '#' : ''}${number}`;
