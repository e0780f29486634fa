import { withNames } from '../../../../../shared/formula/tokens.ts';
import { parseReference, referenceText } from '../../../../../shared/references.ts';
import { titleOfSource } from '../SourceList.tsx';
import type { Tool } from '../setup.ts';

/* A formula is stored with references, which outlast a tool's renaming, and shown with the tools' names. */

interface Output {
  tool: Pick<Tool, 'id' | 'name'>;
  output: string;
  title: string;
}

/** `{$gap}` names the entry `gap` of the tool's `variables`. */
export const VARIABLE_SIGN = '$';

const PLACE = / #([1-9]\d*) › /;

function outputsOf(tools: Tool[]): Output[] {
  return tools.flatMap((tool) =>
    [...(tool.info?.measurements ?? []), ...(tool.info?.outputs ?? [])].map(({ name, title }) => ({
      tool,
      output: name,
      title,
    })),
  );
}

/** A brace would end the name. */
const labelOf = (output: Output, place?: number): string =>
  titleOfSource(output, place).replaceAll('{', '(').replaceAll('}', ')');

/** The reference that a shown name stands for. Any other name stays as it is. */
export function storedName(tools: Tool[], name: string): string {
  if (name.startsWith(VARIABLE_SIGN)) return name;
  const number = PLACE.exec(name)?.[1];
  const fitting = (number ? [undefined, Number(number)] : [undefined]).flatMap((place) =>
    outputsOf(tools)
      .filter((output) => labelOf(output, place) === name)
      .map(({ tool, output }) => referenceText({ toolId: tool.id, place, output })),
  );
  return fitting.length === 1 ? (fitting[0] as string) : name;
}

/** A reference is shown as it is stored where its title would not lead back to it. */
export function shownName(tools: Tool[], name: string): string {
  const { toolId, place, output } = parseReference(name) ?? {};
  const found = outputsOf(tools).find(
    (other) => other.tool.id === toolId && other.output === output,
  );
  const label = found && labelOf(found, place);
  return label && storedName(tools, label) === name ? label : name;
}

export const shownFormula = (tools: Tool[], stored: string): string =>
  withNames(stored, (name) => shownName(tools, name));

export const storedFormula = (tools: Tool[], shown: string): string =>
  withNames(shown, (name) => storedName(tools, name));
