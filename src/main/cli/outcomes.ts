import type { Outcome, ToolOutcome } from '../../shared/contract/inspection.ts';
import { printable } from './output.ts';

interface Style {
  json: boolean | undefined;
  /** The names of measurements then stand alone, with no tool's name in front. */
  ofOneTool: boolean;
}

type KeyOf = (tool: ToolOutcome, name: string) => string;

/** What a tool has found, by the names under which the line of JSON has it. */
function factsOf({ text, reads, measurements, instances, places, warnings }: ToolOutcome): object {
  const listed = places?.map(({ at, pass, values, text }) => ({ at, pass, ...values, text }));
  return {
    ...(instances && { count: instances.length, ...instances[0] }),
    ...(text !== undefined && { text }),
    ...(reads && { ...reads[0], reads }),
    ...(instances && { count: instances.length }),
    ...Object.fromEntries(measurements.map(({ name, value }) => [name, value])),
    ...(instances ? { instances } : listed && { places: listed }),
    ...(warnings && { warnings: warnings.map(({ text }) => text) }),
  };
}

function asJson(file: string, { pass, reason, code, tools }: Outcome, keyOf: KeyOf): string {
  const facts = tools.flatMap((tool) =>
    Object.entries(factsOf(tool)).map(([name, value]) => [keyOf(tool, name), value]),
  );
  return JSON.stringify({
    file,
    pass,
    reason,
    ...Object.fromEntries(facts),
    ...(code !== null && { text: code }),
  });
}

function asText(file: string, { pass, reason, tools }: Outcome, keyOf: KeyOf): string {
  const figures = tools.flatMap((tool) =>
    tool.measurements.map(({ name, value, unit }) => {
      const digits = value === null ? '-' : Number(value.toFixed(3));
      return `${keyOf(tool, name)} ${digits}${unit && ` ${unit}`}`;
    }),
  );
  const texts = tools
    .flatMap(({ reads, text }) => reads ?? (text === undefined ? [] : [{ text }]))
    .flatMap((read) => Object.entries(read))
    .map(([name, text]) => `${name} ${JSON.stringify(text)}`);
  const verdict = pass ? 'pass' : `FAIL, ${reason}`;
  return printable(`${file}: ${verdict} [${[...texts, ...figures].join(', ')}]`);
}

/** One line for an image. The warnings of its tools go to standard error. */
export function printOutcome(file: string, outcome: Outcome, { json, ofOneTool }: Style): void {
  const keyOf: KeyOf = (tool, name) => (ofOneTool ? name : `${tool.name}.${name}`);
  console.log((json ? asJson : asText)(file, outcome, keyOf));
  for (const { name, warnings = [] } of outcome.tools)
    for (const { text } of warnings) console.error(printable(`${name}: ${text}`));
}
