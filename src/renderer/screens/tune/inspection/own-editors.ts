import type { ReactNode } from 'react';
import type { Field } from '../../../form/fields.ts';
import { ColourEditor } from './colour/ColourEditor.tsx';
import { ExamplesEditor } from './examples/ExamplesEditor.tsx';
import { FormulaEditor } from './formula/FormulaEditor.tsx';
import type { Tool, ToolProps } from './setup.ts';
import { EXPECTATION_KEYS, TextEditor } from './text/TextEditor.tsx';

/** For a kind of tool that plain fields and the Teach button do not serve. It takes the place of that button. */
interface OwnEditor {
  /** The params that it sets, which then get no field. */
  keys: string[];
  /** It shows the tool's inputs and what that has read, so the rest of the form does not. */
  showsTexts?: true;
  Editor(props: ToolProps & { fields: Field[] }): ReactNode;
}

/** By the tool's type. */
const OWN_EDITORS = new Map<string, OwnEditor>([
  ['colour', { keys: ['expect'], Editor: ColourEditor }],
  ['formula', { keys: ['formula', 'variables'], Editor: FormulaEditor }],
  ['text', { keys: EXPECTATION_KEYS, showsTexts: true, Editor: TextEditor }],
]);

export function ownEditorOf({ type, info }: Tool): OwnEditor | undefined {
  return info?.keepsExamples ? { keys: ['limit'], Editor: ExamplesEditor } : OWN_EDITORS.get(type);
}
