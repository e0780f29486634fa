/** Selectors and their values, outermost first. */
export type Selection = [selector: string, value: string][];

/** One value of a settings file, as it is written there. */
export interface Assignment {
  name: string;
  text: string;
  /** The selectors that the file names for this very value. Absent where it leaves that open. */
  selection?: Selection;
  /** Where the file tells it. */
  type?: 'boolean' | 'text';
}

/** A settings file as the writes that its viewer would make, in their order. */
export type Script = Assignment[];

/** A name or a selector's value that our notation can hold. */
export const WORD = /^\w{1,90}$/;

export function nameAt(name: string, selection: Selection): string {
  return name + selection.map(([, value]) => `[${value}]`).join('');
}
