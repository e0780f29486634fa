import {
  parseFormula,
  phrase,
  StationError,
  type ToolInput,
  type ToolOutput,
} from '../../../sdk-worker.ts';
import type { FormulaParams } from './definition.ts';
import { variableIn } from './names.ts';

const UNTRUE = phrase('formula.untrue', 'Its condition is not met');

function valuesOf(
  { params, inputs = {} }: ToolInput<FormulaParams>,
  name: string,
): (number | string)[] {
  const variable = variableIn(name);
  if (variable !== undefined) {
    if (Object.hasOwn(params.variables, variable)) return [params.variables[variable]!];
    throw new StationError(
      'invalid_params',
      phrase('formula.unbound', '“{name}” is not among its variables', { name: variable }),
    );
  }
  return (Object.hasOwn(inputs, name) ? inputs[name]! : []).map((value) => {
    if (typeof value !== 'object') return value;
    throw new StationError(
      'invalid_params',
      phrase('formula.figure', '“{name}” is a point, a line or a circle, not a number or a text', {
        name,
      }),
    );
  });
}

export function run(input: ToolInput<FormulaParams>): ToolOutput {
  try {
    const result = parseFormula(input.params.formula).evaluate((name) => valuesOf(input, name));
    // It is not given as `text`, which would become the part's code.
    if (typeof result === 'string') return { measurements: {}, reads: [{ result }] };
    // Adding zero turns -0 into 0.
    return {
      measurements: { value: Number(result) + 0 },
      ...(result === false && { failure: UNTRUE }),
    };
  } catch (error) {
    if (error instanceof StationError) return { measurements: {}, failure: error.phrase };
    throw error;
  }
}
