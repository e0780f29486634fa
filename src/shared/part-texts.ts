import type { PartText, ToolOutcome } from './contract/inspection.ts';

/** What one tool has read, at each of its places. */
export function textsOfTool({ name: tool, text, reads, places }: ToolOutcome): PartText[] {
  const ofReads = reads?.flatMap((read) => read.text ?? []) ?? [];
  // A formula hands a text on, but has read nothing.
  if (reads?.length && ofReads.length === 0 && text === undefined) return [];
  if (places) return places.flatMap(({ at, text }) => (text ? { tool, at, text } : []));
  const own = ofReads.length > 0 ? ofReads : [text];
  return own.flatMap((text) => (text ? { tool, text } : []));
}

/** The codes and the print that these tools have read, in their order. */
export const textsOf = (tools: ToolOutcome[]): PartText[] => tools.flatMap(textsOfTool);
