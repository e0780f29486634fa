import { phraseOfError, z } from '../../../sdk.ts';
import { parseFormula } from '../../../sdk-worker.ts';
import { type Definition, hints } from '../fields.ts';
import { variableIn } from './names.ts';

/** A new tool has an empty formula. It may be stored, and fails every part. */
function checkSyntax(text: string, context: z.RefinementCtx): void {
  try {
    if (text.trim() !== '') parseFormula(text);
  } catch (error) {
    const phrase = phraseOfError(error);
    context.addIssue({ code: 'custom', message: phrase.text, params: { phrase } });
  }
}

export const FormulaParams = z.strictObject({
  formula: z.string().superRefine(checkSyntax).default('').meta(hints('Formula')),
  /** What `{$name}` stands for. Each is bound to a variable as any param is, or holds a value of its own. */
  variables: z
    .record(z.string().max(60), z.union([z.number(), z.string().max(10_000)]))
    .default({})
    .meta(hints('Variables')),
});
export type FormulaParams = z.output<typeof FormulaParams>;

export const formula: Definition = {
  type: 'formula',
  title: 'Formula',
  description: 'Calculates with the measurements and texts of other tools, and with variables.',
  job: 'logic',
  params: FormulaParams,
  derives: true,
  measurements: { value: { title: 'Value' } },
  outputs: { result: { title: 'Result as text', kind: 'text' } },
  inputsOf({ formula }: FormulaParams) {
    const names = formula.trim() === '' ? [] : parseFormula(formula).names;
    return names.filter((name) => variableIn(name) === undefined);
  },
};
