/** Changes of one field that follow each other this fast are one step, as a slider's drag is. */
const ONE_STEP_MS = 1000;
const MOST_STEPS = 200;

export type Direction = 'undo' | 'redo';

/** The names of the steps that one user has made on one device. The station knows what each did. */
export interface History {
  /** In each, the step that comes next is the last. */
  undo: string[];
  redo: string[];
  /** The edit that ended the last step, while that step can still go on. */
  last?: { field: string; time: number };
}

export const NO_HISTORY: History = { undo: [], redo: [] };

/** The step that an edit of this field continues, if any. */
export function continuedStep(
  { undo, last }: History,
  field: string | undefined,
  time: number,
): string | undefined {
  return last && last.field === field && time - last.time < ONE_STEP_MS ? undo.at(-1) : undefined;
}

export function withStep({ undo }: History, step: string, last?: History['last']): History {
  const earlier = undo.filter((other) => other !== step);
  return { undo: [...earlier, step].slice(-MOST_STEPS), redo: [], last };
}

export function withoutStep({ undo, redo }: History, step: string): History {
  const isOther = (other: string): boolean => other !== step;
  return { undo: undo.filter(isOther), redo: redo.filter(isOther) };
}

/** Once a step has been undone it can be redone, and the other way round. */
export function afterTaking(history: History, direction: Direction, step: string): History {
  const rest = withoutStep(history, step);
  const back = direction === 'undo' ? 'redo' : 'undo';
  return { ...rest, [back]: [...rest[back], step] };
}
