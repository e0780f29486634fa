import { type Reference, referenceText } from '../../../../shared/references.ts';
import type { ToolProps } from './setup.ts';
import { inputsInUse, referencesIn } from './sources.ts';
import type { InputParam } from './tool-params.ts';

/** The input that a tap sets. A tool with no region asks by itself for the first that it lacks. */
export function askedInput(props: ToolProps): InputParam | undefined {
  const { param } = props.setup.tuning.focus;
  const inputs = inputsInUse(props);
  if (param !== undefined || props.tool.info?.shapes.length)
    return inputs.find(({ key }) => key === param);
  return inputs.find((input) => referencesIn(props, input).length === 0);
}

/** A second pick of the same takes it out of a list. */
export const toggled = (list: string[], text: string): string[] =>
  list.includes(text) ? list.filter((one) => one !== text) : [...list, text];

/** Sets a single input and goes on to the next. A list stays open for more. */
export function pick(props: ToolProps, param: InputParam, reference: Reference): void {
  const { setup, tool } = props;
  const text = referenceText(reference);
  const before = referencesIn(props, param);
  setup.set(['tools', tool.id, param.key], param.isList ? toggled(before, text) : text);
  setup.tuning.setFocus({
    part: 'tools',
    toolId: tool.id,
    ...(param.isList && { param: param.key }),
  });
}
